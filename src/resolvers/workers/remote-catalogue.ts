import type { MessagePort } from 'node:worker_threads';
import type { Catalogue } from '../catalogue.js';
import { settle, unsettle, type Settled } from '../../threads.js';

type Call = readonly [number: number, method: keyof Catalogue, args: unknown[]];
type Reply = readonly [number: number, result: Settled<unknown>];

/** Answers the calls of the `remoteCatalogue` at the other end of the port. */
export function serveCatalogue(catalogue: Catalogue, port: MessagePort): void {
  port.on('message', ([number, method, args]: Call) => {
    const call = (): Promise<unknown> => (catalogue[method] as (...args: unknown[]) => Promise<unknown>)(...args);
    void settle(call).then((result) => port.postMessage([number, result] satisfies Reply));
  });
}

export function remoteCatalogue(port: MessagePort): Catalogue {
  const waiting = new Map<number, (result: Settled<unknown>) => void>();
  let calls = 0;
  port.on('message', ([number, result]: Reply) => {
    waiting.get(number)!(result);
    waiting.delete(number);
  });
  const remote = <M extends keyof Catalogue>(method: M): Catalogue[M] =>
    (async (...args: unknown[]) => {
      const result = new Promise<Settled<unknown>>((resolve) => waiting.set(++calls, resolve));
      port.postMessage([calls, method, args] satisfies Call);
      return unsettle(await result);
    }) as Catalogue[M];
  return {
    run: remote('run'),
    tags: remote('tags'),
    diagnostics: remote('diagnostics'),
    parameterSet: remote('parameterSet'),
    structure: remote('structure'),
    datasets: remote('datasets'),
  };
}

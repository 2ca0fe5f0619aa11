import type { MessagePort } from 'node:worker_threads';
import type { Catalogue } from '../catalogue.js';
import { settle, unsettle, type Settled } from '../../threads.js';

type Call = readonly [method: keyof Catalogue, args: unknown[]];
type Reply = (result: Settled<unknown>) => void;

/** The thread that answers is the server's own, so it gets one batch at a time, and serves others between them. */
const BATCH_SIZE = 500;

/** Answers the calls of the `remoteCatalogue` at the other end of the port. */
export function serveCatalogue(catalogue: Catalogue, port: MessagePort): void {
  const answer = ([method, args]: Call): Promise<Settled<unknown>> =>
    settle(() => (catalogue[method] as (...args: unknown[]) => Promise<unknown>)(...args));
  port.on('message', (calls: Call[]) => {
    setImmediate(() => void Promise.all(calls.map(answer)).then((results) => port.postMessage(results)));
  });
}

/** Calls that are made together go in one message, so that the other end reads them in one statement. */
export function remoteCatalogue(port: MessagePort): Catalogue {
  const queue: { call: Call; reply: Reply }[] = [];
  let sent: typeof queue | null = null;
  const send = (): void => {
    if (sent || queue.length === 0) return;
    sent = queue.splice(0, BATCH_SIZE);
    port.postMessage(sent.map(({ call }) => call));
  };
  port.on('message', (results: Settled<unknown>[]) => {
    const answered = sent!;
    sent = null;
    send();
    answered.forEach(({ reply }, at) => reply(results[at]));
  });
  const remote = <M extends keyof Catalogue>(method: M): Catalogue[M] =>
    ((...args: unknown[]) =>
      new Promise<Settled<unknown>>((reply) => {
        if (queue.push({ call: [method, args], reply }) === 1) setImmediate(send);
      }).then(unsettle)) as Catalogue[M];
  return {
    run: remote('run'),
    tags: remote('tags'),
    diagnostics: remote('diagnostics'),
    results: remote('results'),
    parameterSet: remote('parameterSet'),
    structure: remote('structure'),
    datasets: remote('datasets'),
    comparedRows: remote('comparedRows'),
  };
}

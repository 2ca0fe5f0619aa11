import { RequestContext, type Caller } from '../../src/resolvers/context.js';
import { Services, type ServiceOptions } from '../../src/resolvers/services.js';
import { executeQuery } from '../../src/schema/execute.js';
import { ingestPaths, type IngestOptions } from '../../src/store/ingestion/ingest-paths.js';
import { Store } from '../../src/store/store.js';
import { afterFile } from './clean-up.js';
import { newLocation } from './back-ends.js';

/** A new store with the API over it, closed when the test file is done. */
export async function testDatabase(paths: string[] = [], options: ServiceOptions = {}) {
  const { location, arrays, flags } = await newLocation();
  const store = await Store.open(location, { arrays });
  const services = new Services(store, options);
  afterFile(() => store.close());
  afterFile(() => services.close());

  const ingest = (more: string[], ingestOptions?: IngestOptions) => ingestPaths(store, more, ingestOptions);
  const context = (caller?: Caller) => new RequestContext(services, caller);
  /** The whole response, as a client would get it. */
  const execute = async (query: string, variables?: Record<string, unknown>, caller?: Caller): Promise<any> =>
    JSON.parse(JSON.stringify(await executeQuery(context(caller), query, variables)));
  /** The data; an error fails the test. */
  const query = async (text: string, variables?: Record<string, unknown>) => {
    const { data, errors } = await execute(text, variables);
    if (errors) throw new Error(errors[0].message);
    return data;
  };
  const onRun = (name: string, selection: string) => `{ run(name: ${JSON.stringify(name)}) { ${selection} } }`;
  const select = async (name: string, selection: string) => (await query(onRun(name, selection))).run;
  /** The first error of a selection on a run, as `CODE: message`. */
  const refusal = async (name: string, selection: string) => {
    const [error] = (await execute(onRun(name, selection))).errors ?? [];
    return error ? `${error.extensions.code}: ${error.message}` : 'no error';
  };

  if (paths.length > 0) await ingest(paths);
  return { location, flags, store, services, ingest, context, execute, query, select, refusal };
}

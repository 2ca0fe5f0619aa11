import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { testDatabase } from './database.js';
import { RESULTS } from './results.js';
import { copyExample, scratchFolder } from './scratch.js';

/** An example in `calcs/run`, ingested. `prepare` changes the folder first. */
export async function stored(example: string, prepare?: (folder: string) => void) {
  const root = join(scratchFolder(), 'calcs');
  const folder = copyExample(example, join(root, 'run'));
  prepare?.(folder);
  const db = await testDatabase([root]);
  const show = (selection: string, name = 'calcs/run') => db.select(name, selection);
  const change = async (data: object) => (await db.store.database.client()).run.updateMany({ data });
  return {
    ...db,
    root,
    folder,
    show,
    before: await show(RESULTS),
    again: (options = {}) => db.ingest([root], options),
    remove: (...names: string[]) => names.forEach((name) => rmSync(join(folder, name))),
    edit: (name: string, from: string | RegExp, to: string) =>
      writeFileSync(join(folder, name), readFileSync(join(folder, name), 'utf8').replace(from, to)),
    names: async () => (await db.query('{ runs { nodes { name } } }')).runs.nodes.map(({ name }: any) => name),
    versions: async () => (await show(`earlierVersions { ${RESULTS} }`)).earlierVersions,
    olderReader: () => change({ readerVersion: 1 }),
    /** As the first release stored it. */
    withoutFileList: async () => {
      await change({ readerVersion: 1, ingestedAt: new Date(Date.now() + 1000) });
      await (await db.store.database.client()).fileList.deleteMany();
    },
  };
}

export const fresh = async (example: string) => (await stored(example)).before;

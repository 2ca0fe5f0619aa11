import { join } from 'node:path';
import { expect, test } from 'vitest';
import { testDatabase } from '../support/database.js';
import { copyExample, scratchFolder } from '../support/scratch.js';

test('a comparison that is asked for again follows every change to its runs', async () => {
  const [first, second] = ['a', 'b'].map((name) => join(scratchFolder(), name));
  const db = await testDatabase([copyExample('si-eos/a10.05', first), copyExample('si-eos/a9.90', second)]);
  const compared = async () => {
    const { compare } = await db.query(
      '{ compare(where: { formula: "Si" }) { rows { name energy run { name energy } } } }',
    );
    for (const { run, ...own } of compare.rows) expect(own).toEqual(run);
    return compare.rows;
  };
  const before = await compared();
  const statements = db.store.database.statementCount;
  expect(await compared()).toEqual(before);
  expect(db.store.database.statementCount - statements).toBe(1);

  await db.ingest([copyExample('si-eos/a10.50', first)]);
  expect((await compared())[0].energy).not.toBe(before[0].energy);
  await db.query('mutation ($id: ID!) { renameRun(id: $id, name: "c") { id } }', await db.select('b', 'id'));
  expect((await compared()).map(({ name }) => name)).toEqual(['a', 'c']);
});

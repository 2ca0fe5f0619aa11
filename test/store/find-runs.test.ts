import { join } from 'node:path';
import { expect, it } from 'vitest';
import { findRuns } from '../../src/store/runs/find-runs.js';
import { whereOf } from '../../src/store/runs/run-filter.js';
import { testDatabase } from '../support/database.js';
import { EXAMPLES, scratchFolder, smallRun, writeFiles } from '../support/scratch.js';

const root = scratchFolder();
const unstarted = ['a', 'b', 'c'].map((name) => writeFiles(join(root, name), smallRun()));
const { store } = await testDatabase([join(EXAMPLES, 'si-cutoff'), ...unstarted]);
const RISING = ['40', '20', '60', '100'].map((cutoff) => `si-cutoff/${cutoff}`);

it.each([false, true])('pages across the last run that has the value (descending: %s)', async (descending) => {
  const all = [...(descending ? RISING.toReversed() : RISING), 'a', 'b', 'c'];
  const order = { field: 'ENERGY', descending } as const;
  const { endCursor } = await findRuns(store.database, whereOf({}, null), { order, first: 1 });
  for (const [after, start] of [
    [null, 0],
    [endCursor, 1],
  ] as const) {
    for (let skip = 0; skip <= all.length; skip++) {
      const { runs, hasNextPage } = await findRuns(store.database, whereOf({}, null), { order, first: 2, skip, after });
      expect(runs.map(({ name }) => name)).toEqual(all.slice(start + skip, start + skip + 2));
      expect(hasNextPage).toBe(start + skip + 2 < all.length);
    }
  }
});

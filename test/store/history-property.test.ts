import { existsSync, mkdirSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { collectGarbage } from '../../src/store/maintenance/collect-garbage.js';
import { testDatabase } from '../support/database.js';
import { digestOf, RESULTS } from '../support/results.js';
import { copyExample, EXAMPLES, scratchFolder } from '../support/scratch.js';

const CALCULATIONS = ['si-eos/a9.90', 'si-eos/a10.50', 'mno-afm', 'mno-forces', 'si-md-npt', 'si-cell-relax'];
const folder = fc.constantFrom('a', 'b', 'c');
const action = fc.oneof(
  {
    weight: 3,
    arbitrary: fc.record({ run: folder, calculation: fc.constantFrom(...CALCULATIONS), empties: fc.boolean() }),
  },
  { weight: 3, arbitrary: fc.record({ purge: folder, which: fc.array(fc.boolean(), { minLength: 7, maxLength: 7 }) }) },
  fc.record({ rename: folder, to: folder }),
  fc.record({ remove: folder }),
  { weight: 2, arbitrary: fc.record({ delete: folder }) },
  fc.record({ restore: fc.constant(true) }),
  {
    weight: 3,
    arbitrary: fc.record({ ingest: fc.constantFrom([], ['md.*'], ['Conquest_out', '*.dat']), force: fc.boolean() }),
  },
);

it('loses no stored result, whatever is purged, rerun, renamed, deleted, restored and ingested', async () => {
  const reference = await testDatabase(CALCULATIONS.map((name) => join(EXAMPLES, name)));
  const whole = new Map<string, string>();
  for (const name of CALCULATIONS) whole.set(name, digestOf(await reference.select(name.split('/').at(-1)!, RESULTS)));
  const db = await testDatabase();
  let trial = 0;

  await fc.assert(
    fc.asyncProperty(fc.array(action, { minLength: 8, maxLength: 16 }), async (actions) => {
      const project = `trial-${trial++}`;
      const root = join(scratchFolder(), 'calcs');
      mkdirSync(root);
      const ingest = (options = {}) => db.ingest([root], { project, ...options });
      const restoreAll = async () => {
        const { trash } = await db.query(`{ trash(project: "${project}") { nodes { id } } }`);
        const ids = trash.nodes.map(({ id }: any) => id);
        await db.query('mutation ($ids: [ID!]!) { restoreRuns(ids: $ids) { id } }', { ids });
      };
      const ingested = new Set<string>();
      for (const step of actions) {
        if ('run' in step) {
          // Files that no ingest has seen cannot be told from those of the next calculation.
          await ingest();
          if (step.empties) rmSync(join(root, step.run), { recursive: true, force: true });
          copyExample(step.calculation, join(root, step.run));
          await ingest();
          ingested.add(step.calculation);
        } else if ('purge' in step && existsSync(join(root, step.purge))) {
          for (const [at, name] of readdirSync(join(root, step.purge)).entries())
            if (step.which[at % 7]) rmSync(join(root, step.purge, name));
        } else if ('rename' in step && existsSync(join(root, step.rename)) && !existsSync(join(root, step.to))) {
          renameSync(join(root, step.rename), join(root, step.to));
        } else if ('remove' in step) rmSync(join(root, step.remove), { recursive: true, force: true });
        else if ('delete' in step) {
          const { run } = await db.query(`{ run(project: "${project}", name: "calcs/${step.delete}") { id } }`);
          if (run) await db.query(`mutation { deleteRuns(ids: ["${run.id}"]) }`);
        } else if ('restore' in step) await restoreAll();
        else if ('ingest' in step) await ingest({ exclude: step.ingest, force: step.force });
      }
      await ingest();
      await collectGarbage(db.store, { graceMinutes: 0 });

      await restoreAll();
      await ingest();
      const { runs } = await db.query(
        `{ runs(where: { project: "${project}" }) { nodes { ${RESULTS} earlierVersions { ${RESULTS} } } } }`,
      );
      const kept = new Set(
        runs.nodes.flatMap(({ earlierVersions, ...run }: any) => [run, ...earlierVersions].map(digestOf)),
      );
      expect([...ingested].filter((name) => !kept.has(whole.get(name)!))).toEqual([]);
    }),
    { numRuns: Number(process.env.FUZZ_RUNS ?? 15) },
  );
}, 600_000);

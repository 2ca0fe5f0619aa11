import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { median, requireSame, timeCommand, timeNode, timePython } from '../support/measure.mjs';
import { writeSmallRuns } from '../support/small-runs.mjs';

const RUNS = 2000;
const REPEATS = 3;

/** One ingest in a process that has loaded its modules, as the peer's has, but has not run them yet. */
async function ingest(dist, { folder, db, threads }) {
  const { Store } = await import(`${dist}store/store.js`);
  const { ingestPaths } = await import(`${dist}store/intake/ingest-paths.js`);
  const store = await Store.open(db);
  return async () => {
    const { added, unchanged } = await ingestPaths(store, [folder], { threads });
    const { _sum } = await store.database.client.run.aggregate({ _sum: { energy: true } });
    return [added, unchanged, _sum.energy];
  };
}

function medianOf(measure) {
  const results = Array.from({ length: REPEATS }, (_, repeat) => measure(repeat));
  return { ...results[0], seconds: median(results.map(({ seconds }) => seconds)) };
}

export default function* smallRuns(scratch) {
  const folder = join(scratch, 'runs');
  writeFileSync(join(scratch, 'runs.json'), JSON.stringify(writeSmallRuns(folder, RUNS)));
  const peer = timePython(
    `
import itertools, ase.db
from ase.build import bulk
from ase.calculators.singlepoint import SinglePointCalculator
runs, tries = json.load(open(data + '/runs.json')), itertools.count()
silicon = bulk('Si', cubic=True)
def work():
    with ase.db.connect(f'{data}/ase{next(tries)}.db') as db:
        for run in runs:
            atoms = silicon.copy()
            atoms.calc = SinglePointCalculator(atoms, energy=run['energy'], forces=atoms.positions * 0)
            db.write(atoms, name=run['name'], title=run['name'], status='COMPLETED', functional='PBE', cutoff=run['cutoff'], kmesh='2x2x2')
    return [db.count(), 0, sum(run['energy'] for run in runs)]`,
    scratch,
    REPEATS,
  );

  let first;
  for (const threads of [1, 2]) {
    first = medianOf((repeat) => timeNode(ingest, { folder, threads, db: join(scratch, `db${threads}-${repeat}`) }, 1));
    requireSame(first.answer, peer.answer);
    yield {
      name: `Ingest 2,000 small runs, ${threads} thread${threads > 1 ? 's' : ''}`,
      ours: first,
      peerName: '`ase.db`, no parsing',
      peer,
    };
  }
  const again = medianOf(() => timeNode(ingest, { folder, db: join(scratch, 'db2-0') }, 1));
  requireSame(again.answer, [0, RUNS, peer.answer[2]]);
  yield { name: 'Ingest them again, unchanged', ours: again, peerName: 'The first ingest', peer: first };

  const command = (repeat) => timeCommand(['ingest', folder, '--db', join(scratch, `command${repeat}`)]);
  const firstCommand = medianOf(command);
  yield { name: 'Ingest them as a command, start-up included', ours: firstCommand };
  yield {
    name: 'The same again, unchanged',
    ours: medianOf(command),
    peerName: 'The first command',
    peer: firstCommand,
  };
}

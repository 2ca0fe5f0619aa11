import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { requireSame, timeCommand, timeNode, timePython } from '../support/measure.mjs';
import { writeSmallRuns } from '../support/small-runs.mjs';

const RUNS = 2000;
const REPEATS = 3;

/** Timed as the peer is: several times over in one process, each time into a new database unless `isAgain`. */
async function ingest(dist, { folder, db, threads, isAgain }) {
  const { Store } = await import(`${dist}store/store.js`);
  const { ingestPaths } = await import(`${dist}store/intake/ingest-paths.js`);
  let turn = 0;
  return async () => {
    const store = await Store.open(db + (isAgain ? 0 : turn++));
    const { added, unchanged } = await ingestPaths(store, [folder], { threads });
    const { _sum } = await (await store.database.client()).run.aggregate({ _sum: { energy: true } });
    await store.close();
    return [added, unchanged, _sum.energy];
  };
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

  const firsts = [];
  for (const threads of [1, 2]) {
    const ours = timeNode(ingest, { folder, threads, db: join(scratch, `db${threads}-`) }, REPEATS);
    requireSame(ours.answer, peer.answer);
    firsts.push(ours);
    yield {
      name: `Ingest 2,000 small runs, ${threads} thread${threads > 1 ? 's' : ''}`,
      ours,
      peerName: '`ase.db`, no parsing',
      peer,
    };
  }
  const again = timeNode(ingest, { folder, db: join(scratch, 'db1-'), isAgain: true }, REPEATS);
  requireSame(again.answer, [0, RUNS, peer.answer[2]]);
  yield { name: 'Ingest them again, unchanged', ours: again, peerName: 'The first ingest, 1 thread', peer: firsts[0] };

  const command = () => timeCommand(['ingest', folder, '--db', join(scratch, 'command')]);
  const first = command();
  yield { name: 'Ingest them as a command, start-up included', ours: first };
  yield { name: 'The same again, unchanged', ours: command(), peerName: 'The first command', peer: first };
}

import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inTurns, requireSame, timeCommand, timeNode, timePython } from '../support/measure.mjs';
import { writeSmallRuns } from '../support/small-runs.mjs';

const RUNS = 2000;
const REPEATS = 2;

/** Timed as the peer is: several times over in one process, each time into a new database unless `isAgain`. */
async function ingest(dist, { folder, db, threads, isAgain }) {
  const { Store } = await import(`${dist}store/store.js`);
  const { ingestPaths } = await import(`${dist}store/ingestion/ingest-paths.js`);
  const { sql } = await import(`${dist}store/database/sql.js`);
  let turn = 0;
  return async () => {
    const store = await Store.open(db + (isAgain ? 0 : turn++));
    const { added, unchanged } = await ingestPaths(store, [folder], { threads });
    const [{ total }] = await store.database.rows(sql`SELECT sum("energy") AS "total" FROM "Run"`);
    await store.close();
    return [added, unchanged, total];
  };
}

const ASE_DATABASE = `
import itertools, ase.db
from ase.build import bulk
from ase.calculators.singlepoint import SinglePointCalculator
runs, tries = json.load(open(data['runs'])), itertools.count()
silicon = bulk('Si', cubic=True)
def work():
    with ase.db.connect(data['db'] + f'{next(tries)}.db') as db:
        for run in runs:
            atoms = silicon.copy()
            atoms.calc = SinglePointCalculator(atoms, energy=run['energy'], forces=atoms.positions * 0)
            db.write(atoms, name=run['name'], title=run['name'], status='COMPLETED', functional='PBE', cutoff=run['cutoff'], kmesh='2x2x2')
    return [db.count(), 0, sum(run['energy'] for run in runs)]`;

export default function* smallRuns(scratch) {
  const folder = join(scratch, 'runs');
  writeFileSync(join(scratch, 'runs.json'), JSON.stringify(writeSmallRuns(folder, RUNS)));
  let turn = 0;
  const fresh = (name) => join(scratch, `${name}${turn++}-`);
  const { ours, two, peer } = inTurns({
    peer: () => timePython(ASE_DATABASE, { runs: join(scratch, 'runs.json'), db: fresh('ase') }, REPEATS),
    ours: () => timeNode(ingest, { folder, threads: 1, db: fresh('db') }, REPEATS),
    two: () => timeNode(ingest, { folder, threads: 2, db: fresh('db') }, REPEATS),
  });
  requireSame([ours.answer, two.answer], [peer.answer, peer.answer]);
  yield { name: 'Ingest 2,000 small runs', ours, two, peerName: '`ase.db`, no parsing', peer };

  const db = join(scratch, 'command');
  const command = (threads) => timeCommand(['ingest', folder, '--db', `${db}0`, '--threads', threads]);
  const first = (threads) => () => {
    rmSync(`${db}0`, { recursive: true, force: true });
    return command(threads);
  };
  const commands = inTurns({ two: first('2'), ours: first('1'), again: () => command('1') });
  const again = timeNode(ingest, { folder, db, isAgain: true });
  requireSame(again.answer, [0, RUNS, peer.answer[2]]);
  yield { name: 'Ingest them again, unchanged', ours: again, peerName: 'The first ingest, 1 thread', peer: ours };
  yield { name: 'Ingest them as a command, start-up included', ours: commands.ours, two: commands.two };
  yield {
    name: 'The same again, unchanged',
    ours: commands.again,
    peerName: 'The first command, 1 thread',
    peer: commands.ours,
  };
}

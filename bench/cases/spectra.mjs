import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { requireSame, timeCommand, timeNode, timePython } from '../support/measure.mjs';

const ATOMS = 5000;
const POINTS = 501;

function writeAtomFiles(folder) {
  mkdirSync(folder);
  const cell = (value) => value.toFixed(5).padStart(12);
  const rows = Array.from({ length: POINTS }, (_, at) => [
    cell(at / 25 - 10),
    [1, 2, 3].map((l) => cell(Math.sin(l * at) ** 2)).join(''),
  ]);
  for (let atom = 1; atom <= ATOMS; atom++) {
    const total = cell(atom / 1000);
    const text = rows.map(([energy, shells]) => `${energy}${total}${shells}\n`).join('');
    writeFileSync(
      join(folder, `Atom${String(atom).padStart(7, '0')}DOS_l.dat`),
      `# Spin 1\n# Original Fermi-level: -5.0 eV\n${text}&\n`,
    );
  }
  return folder;
}

/** The work of asking for one atom, with nothing cached. */
async function oneAtom(dist, { db }) {
  const [{ Store }, { Services }, { RequestContext }, { executeQuery }] = await Promise.all(
    ['store/store', 'resolvers/services', 'resolvers/context', 'schema/execute'].map(
      (name) => import(`${dist}${name}.js`),
    ),
  );
  const store = await Store.open(db);
  const query = '{ run(name: "pdos") { dos { projected(atoms: { numbers: [4321] }, l: 1) } } }';
  return async () => (await executeQuery(new RequestContext(new Services(store)), query)).data.run.dos.projected;
}

export default function* spectra(scratch) {
  const folder = writeAtomFiles(join(scratch, 'pdos'));
  const db = join(scratch, 'spectra-db');
  const peer = timePython(
    `
import glob, numpy
def work():
    return [numpy.loadtxt(name, comments=('#', '&')) for name in sorted(glob.glob(data + '/Atom*'))][4320][:, 3]`,
    folder,
    1,
  );
  yield {
    name: 'Ingest 5,000 projected DOS files, start-up included',
    ours: timeCommand(['ingest', folder, '--db', db]),
    peerName: '`numpy.loadtxt`, storing nothing',
    peer,
  };
  const ours = timeNode(oneAtom, { db });
  requireSame(ours.answer, peer.answer);
  yield { name: 'The DOS of one of its atoms, with nothing cached', ours };
}

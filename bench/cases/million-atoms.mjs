import { join } from 'node:path';
import { requireSame, timeCommand, timeNode, timePython } from '../support/measure.mjs';
import { LATTICE_BOHR, writeSiliconRun } from '../support/silicon.mjs';

const CELLS = 50;

/** The work of asking for the neighbours of one atom: on a fresh cache each time, or on one that has the index. */
async function neighbourQuery(dist, { db, isCold }) {
  const { Store } = await import(`${dist}store/store.js`);
  const { Services } = await import(`${dist}resolvers/services.js`);
  const { RequestContext } = await import(`${dist}resolvers/context.js`);
  const { executeQuery } = await import(`${dist}schema/execute.js`);
  const store = await Store.open(db);
  const query = '{ run(name: "si") { structure { atom(number: 1) { neighbours(k: 16, unit: BOHR) { distance } } } } }';
  const ask = async (services) => {
    const { data } = await executeQuery(new RequestContext(services), query);
    return data.run.structure.atom.neighbours.map(({ distance }) => distance);
  };
  const warm = isCold ? null : new Services(store);
  if (warm) await ask(warm);
  return () => ask(warm ?? new Services(store));
}

export default function* millionAtoms(scratch) {
  const folder = writeSiliconRun(join(scratch, 'si'), CELLS);
  const db = join(scratch, 'db');
  yield { name: 'Ingest 10⁶ atoms, start-up included', ours: timeCommand(['ingest', folder, '--db', db]) };

  const peer = timePython(
    `
import numpy
from scipy.spatial import cKDTree
positions = numpy.loadtxt(data['path'], skiprows=4, usecols=(0, 1, 2)) * data['side']
def work():
    return cKDTree(positions, boxsize=data['side']).query(positions[0], 17)[0][1:]`,
    { path: join(folder, 'coords.dat'), side: CELLS * LATTICE_BOHR },
  );
  const first = timeNode(neighbourQuery, { db, isCold: true });
  const later = timeNode(neighbourQuery, { db, isCold: false }, 21);
  for (const { answer } of [first, later]) requireSame(answer, peer.answer);
  yield {
    name: 'Its first neighbour query: load, index, search',
    ours: first,
    peerName: '`cKDTree`, built and asked',
    peer,
  };
  yield { name: 'Each later one', ours: later };
}

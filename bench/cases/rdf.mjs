import { join } from 'node:path';
import { trajectoryQuery, writeMdRun } from '../support/md.mjs';
import { inTurns, requireSame, timeCommand, timeNode, timePython } from '../support/measure.mjs';
import { LATTICE_BOHR } from '../support/silicon.mjs';

const CELLS = 8;

const KD_TREE = `
import numpy
from scipy.spatial import cKDTree
side = data['side'] * 0.52917721067
blocks = [text.split('end positions')[0] for text in open(data['path']).read().split('\\npositions\\n')[1:]]
frames = [numpy.array(block.split(), float).reshape(-1, 5)[:, 2:] * 0.52917721067 for block in blocks]
def work():
    counts = numpy.zeros(160)
    for positions in frames:
        first, second = cKDTree(positions, boxsize=side).query_pairs(8, output_type='ndarray').T
        gaps = positions[first] - positions[second]
        gaps -= side * numpy.round(gaps / side)
        counts += numpy.histogram(numpy.sqrt(numpy.einsum('ij,ij->i', gaps, gaps)), 160, (0, 8))[0]
    shells = 4 / 3 * numpy.pi * numpy.diff(numpy.linspace(0, 8, 161) ** 3)
    return 2 * counts * side ** 3 / (len(frames) * len(frames[0]) ** 2 * shells)`;

export default function* rdf(scratch) {
  const [folder, db] = [join(scratch, 'md'), join(scratch, 'db')];
  writeMdRun(folder, CELLS, 100);
  timeCommand(['ingest', folder, '--db', db]);

  const query = { db, run: 'md', selection: 'rdf(cutoff: 8, bins: 160) { values }' };
  const { ours, two, peer } = inTurns({
    ours: () => timeNode(trajectoryQuery, query),
    two: () => timeNode(trajectoryQuery, { ...query, threads: 2 }),
    peer: () => timePython(KD_TREE, { path: join(folder, 'md.frames'), side: CELLS * LATTICE_BOHR }, 1),
  });
  requireSame(ours.answer.values, two.answer.values, 0);
  requireSame(ours.answer.values, peer.answer, 1e-6);
  yield {
    name: 'RDF to 8 Å of 4,096 atoms over 100 frames, read from the store',
    ours,
    two,
    peerName: '`cKDTree` and `numpy.histogram`, from memory',
    peer,
  };
}

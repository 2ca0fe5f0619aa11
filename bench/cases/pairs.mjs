import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inTurns, requireSame, timeNode, timePython } from '../support/measure.mjs';
import { LATTICE_BOHR, siliconSites } from '../support/silicon.mjs';

const CELLS = 50;

/** Both sides give the number of pairs, and the sum of their atoms' numbers. */
async function allPairs(dist, { path, side, cutoff }) {
  const { searchPairs } = await import(`${dist}domain/geometry/pair-search.js`);
  const { Cell } = await import(`${dist}domain/structure/cell.js`);
  const { readFileSync } = await import('node:fs');
  const positions = new Float64Array(readFileSync(path).buffer);
  return () => {
    const answer = [0, 0];
    searchPairs(positions, Cell.orthorhombic(side, side, side), null, cutoff, ({ count, first, second }) => {
      let sum = 0;
      for (let pair = 0; pair < count; pair++) sum += first[pair] + second[pair];
      answer[0] += count;
      answer[1] += sum;
    });
    return answer;
  };
}

const KD_TREE = `
import numpy
from scipy.spatial import cKDTree
positions = numpy.fromfile(data['path']).reshape(-1, 3)
def work():
    pairs = cKDTree(positions, boxsize=data['side']).query_pairs(data['cutoff'], output_type='ndarray')
    return [len(pairs), pairs.sum()]`;

export default function* pairs(scratch) {
  const data = { path: join(scratch, 'positions'), side: CELLS * LATTICE_BOHR, cutoff: 3 / 0.52917721067 };
  writeFileSync(
    data.path,
    Float64Array.from([...siliconSites(CELLS)].flat(), (fraction) => fraction * data.side),
  );

  const { ours, two, peer } = inTurns({
    ours: () => timeNode(allPairs, data),
    two: () => timeNode(allPairs, data, 5, 2),
    peer: () => timePython(KD_TREE, data, 1),
  });
  requireSame(ours.answer, peer.answer, 0);
  yield {
    name: 'All pairs within 3 Å among 10⁶ atoms, index included',
    ours,
    two,
    peerName: '`cKDTree.query_pairs`',
    peer,
  };
}

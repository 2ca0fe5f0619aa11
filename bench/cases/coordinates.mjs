import { appendFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inTurns, requireSame, timeNode, timePython } from '../support/measure.mjs';
import { LATTICE_BOHR, siliconSites } from '../support/silicon.mjs';

const CELLS = 50;
const ATOM_COUNT = 8 * CELLS ** 3;
const HEADER_LINES = 4;

const LAYOUTS = {
  '12 decimals': (value) => value.toFixed(12).padStart(16),
  '17 digits': (value) => value.toPrecision(17).padStart(25),
};

function writeCoordinates(path, field) {
  const side = CELLS * LATTICE_BOHR;
  writeFileSync(path, `${side} 0 0\n0 ${side} 0\n0 0 ${side}\n${ATOM_COUNT}\n`);
  const rows = [];
  for (const site of siliconSites(CELLS)) {
    if (rows.push(`${site.map(field).join('')} 1 T T T\n`) === 10_000) appendFileSync(path, rows.splice(0).join(''));
  }
  appendFileSync(path, rows.join(''));
  return path;
}

async function parse(dist, { path, atoms }) {
  const { diskFile } = await import(`${dist}formats/disk-file.js`);
  const { Diagnostics } = await import(`${dist}formats/diagnostics.js`);
  const { parseCoordinates } = await import(`${dist}formats/conquest/coordinates.js`);
  return () => {
    const { values, speciesIndices } = parseCoordinates(diskFile(path), new Diagnostics());
    return atoms.map((atom) => [...values.subarray(3 * atom, 3 * atom + 3), speciesIndices[atom] + 1]);
  };
}

/** NumPy is spared the move flags. */
const LOADTXT = `import numpy
work = lambda: numpy.loadtxt(data['path'], skiprows=${HEADER_LINES}, usecols=range(4))[data['atoms']]`;

export default function* coordinates(scratch) {
  const atoms = Array.from({ length: 500 }, (_, at) => ATOM_COUNT - 1 - 1999 * at);
  for (const [layout, field] of Object.entries(LAYOUTS)) {
    const data = { path: writeCoordinates(join(scratch, 'coords.dat'), field), atoms };
    const { ours, two, peer } = inTurns({
      ours: () => timeNode(parse, data),
      two: () => timeNode(parse, data, 5, 2),
      peer: () => timePython(LOADTXT, data, 3),
    });
    requireSame(ours.answer, peer.answer, 0);
    yield { name: `Parse the coordinates of 10⁶ atoms, ${layout}`, ours, two, peerName: '`numpy.loadtxt`', peer };
  }
}

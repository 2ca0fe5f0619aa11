import { appendFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

export const LATTICE_BOHR = 10.26;
const FCC = [
  [0, 0, 0],
  [0.5, 0.5, 0],
  [0.5, 0, 0.5],
  [0, 0.5, 0.5],
];
const DIAMOND = [...FCC, ...FCC.map((site) => site.map((value) => value + 0.25))];

/** Numbers in [0, 1) from the Park-Miller generator. */
export function seededRandom(seed = 1) {
  let state = seed;
  return () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;
}

/** The fractional positions of `cells`³ cubic cells of silicon, each atom shaken by up to 0.1 bohr along each axis. */
export function* siliconSites(cells, random = seededRandom()) {
  for (let cell = 0; cell < cells ** 3; cell++) {
    const corner = [Math.floor(cell / cells ** 2), Math.floor(cell / cells) % cells, cell % cells];
    for (const site of DIAMOND) {
      yield site.map((value, axis) => (corner[axis] + value + 0.1 + (0.2 * (random() - 0.5)) / LATTICE_BOHR) / cells);
    }
  }
}

/** A run folder with an input and the coordinates of those atoms. */
export function writeSiliconRun(folder, cells) {
  mkdirSync(folder, { recursive: true });
  const species = 'General.NumberOfSpecies 1\n%block ChemicalSpeciesLabel\n1 28.0855 Si\n%endblock\n';
  writeFileSync(join(folder, 'Conquest_input'), `IO.Coordinates coords.dat\n${species}`);
  const path = join(folder, 'coords.dat');
  const side = (cells * LATTICE_BOHR).toFixed(8);
  writeFileSync(path, `${side} 0 0\n0 ${side} 0\n0 0 ${side}\n${8 * cells ** 3}\n`);
  const rows = [];
  for (const site of siliconSites(cells)) {
    if (rows.push(`${site.map((value) => value.toFixed(12).padStart(16)).join('')} 1 T T T\n`) === 10_000) {
      appendFileSync(path, rows.splice(0).join(''));
    }
  }
  appendFileSync(path, rows.join(''));
  return folder;
}

import { rightHanded, unitAxes } from '../../../domain/exchange/cell-parameters.js';
import { applyToAll, invert } from '../../../domain/math/matrix.js';
import type { Structure } from '../../../domain/structure/structure.js';
import { listToUnit, toUnit } from '../../../domain/units.js';
import type { StructureWriteOptions } from '../codec.js';
import { FRACTION_DECIMALS, rows, type Piece } from '../rows.js';
import { fractionsForParameters, MOLECULE_CELL, siteLabeller } from '../sites.js';
import { arrowsOf, symbolsOf } from '../writing.js';

/** They end the title, the only place for saying what the arrows are. */
export const ARROW_TITLES = { FORCES: ' with forces in eV/Angstrom', SPINS: ' with spins in Bohr magnetons' } as const;

/** Shorter arrows are noise, and would be drawn as bare heads. */
const SHORTEST_ARROW = 1e-10;
const END_OF_LIST = ' 0 0 0 0 0';
const IN_P1 = `
GROUP
1 1 P 1
SYMOP
 0.0 0.0 0.0  1 0 0  0 1 0  0 0 1  1
 -1.0 -1.0 -1.0  0 0 0  0 0 0  0 0 0
TRANM 0
 0.0 0.0 0.0  1 0 0  0 1 0  0 0 1
CELLP
`;

/** Spins are axial vectors, red for up and blue for down. */
function* arrowSections(components: Float64Array, isSpin: boolean): Generator<Piece> {
  const drawn = Int32Array.from({ length: components.length / 3 }, (_, atom) => atom).filter(
    (atom) => !components.subarray(3 * atom, 3 * atom + 3).every((value) => Math.abs(value) < SHORTEST_ARROW),
  );
  yield 'VECTR\n';
  yield* rows(drawn.length, (row, at) =>
    row
      .text(` ${at + 1}`)
      .vector(components, drawn[at])
      .text(` ${isSpin ? 1 : 0}\n ${drawn[at] + 1} 0 0 0 0\n${END_OF_LIST}`),
  );
  yield `${END_OF_LIST}\nVECTT\n`;
  yield* rows(drawn.length, (row, at) =>
    row.text(` ${at + 1} 0.3 ${isSpin && components[3 * drawn[at] + 2] < 0 ? '0 0 255' : '255 0 0'} 1`),
  );
  yield `${END_OF_LIST}\n`;
}

export function* writeVesta(structure: Structure, { vectors = 'NONE' }: StructureWriteOptions): Generator<Piece> {
  const { formula, positions, speciesIndices, atomCount } = structure;
  const cell = structure.cell ?? MOLECULE_CELL;
  const arrows = arrowsOf(structure, vectors);
  const title = formula + (vectors === 'NONE' ? '' : ARROW_TITLES[vectors]);
  yield `#VESTA_FORMAT_VERSION 3.5.4\n\n${structure.cell ? 'CRYSTAL' : 'MOLECULE'}\n\nTITLE\n${title}\n${IN_P1}`;
  yield* rows(1, (row) =>
    row.vector(listToUnit(cell.lengths, 'ANGSTROM'), 0).vector(listToUnit(cell.angles, 'DEGREE'), 0),
  );
  yield '  0.0 0.0 0.0 0.0 0.0 0.0\nSTRUC\n';
  const [symbols, labelOf] = [symbolsOf(structure), siteLabeller(structure)];
  const fractions = fractionsForParameters(cell, positions);
  yield* rows(atomCount, (row, atom) =>
    row
      .text(`  ${atom + 1} ${symbols[speciesIndices[atom]]} ${labelOf(atom)} 1.0`)
      .vector(fractions, atom, 1, FRACTION_DECIMALS)
      .text(' 1a 1\n    0.0 0.0 0.0 0.0'),
  );
  yield '  0 0 0 0 0 0 0\n';
  if (!arrows) return;
  const components = applyToAll(arrows, invert(unitAxes(rightHanded(cell))));
  yield* arrowSections(
    vectors === 'FORCES' ? components.map((value) => toUnit(value, 'EV_PER_ANGSTROM')) : components,
    vectors === 'SPINS',
  );
}

import { badInput } from '../errors.js';
import { determinant, matrixOf, multiply, transpose, type Matrix } from '../math/matrix.js';
import { add, scale, subtract, vectorAt, vectorOf } from '../math/vector.js';
import type { DisplacementSet } from './displacement-set.js';

export interface BornCharge {
  /** The number of an atom in the runs, a species' label, or an element. */
  readonly atom: string;
  /** In e: one number, three for a diagonal, or nine row by row, a row for each direction of the field. */
  readonly charge: readonly number[];
}

export interface Polarity {
  /** For each site. */
  readonly charges: readonly Matrix[];
  readonly dielectric: Matrix;
  readonly notes: readonly string[];
}

/** A change of a tensor's component that is worth a note. */
const NOTABLE = 0.02;

function tensorOf(values: readonly number[], name: string): Matrix {
  if (values.length === 9) return matrixOf((row) => vectorAt(values, row));
  if (values.length !== 1 && values.length !== 3) throw badInput(`${name} takes 1, 3 or 9 numbers.`);
  return matrixOf((row) => vectorOf((column) => (row === column ? values[row % values.length] : 0)));
}

const meanOf = (tensors: readonly Matrix[]): Matrix =>
  matrixOf((row) => scale(tensors.map((each) => each[row]).reduce(add), 1 / tensors.length));

const averaged = (tensor: Matrix, rotations: readonly Matrix[]): Matrix =>
  meanOf(rotations.map((rotation) => multiply(multiply(transpose(rotation), tensor), rotation)));

const gapBetween = (a: Matrix, b: Matrix): number =>
  Math.max(...a.flatMap((row, at) => subtract(row, b[at])).map(Math.abs));

/** A number names one site. A label or an element names the first of each set of equivalent sites that has it. */
function sitesNamed({ symmetry, numbers }: DisplacementSet, { atom, charge }: BornCharge): number[] {
  const row = numbers.indexOf(Number(atom));
  if (row >= 0) return [symmetry.siteOf[row]];
  const sites = symmetry.distinctSites.filter((site) => {
    const { label, element } = symmetry.supercell.atom(symmetry.rows[site] + 1).species;
    return atom === label || atom === element;
  });
  if (sites.length === 0) throw badInput(`\`born\` names "${atom}", which is no atom, species or element of the runs.`);
  if (sites.length > 1 && charge.length > 1) {
    const atoms = sites.map((site) => numbers[symmetry.rows[site]]).join(', ');
    throw badInput(`Not all ${atom} are equivalent, so give \`born\` a tensor for each of the atoms ${atoms}.`);
  }
  return sites;
}

/** Symmetry gives the equivalent atoms their tensors. The charges are made to sum to zero. A later entry wins. */
export function polarityOf(set: DisplacementSet, born: readonly BornCharge[], constant: readonly number[]): Polarity {
  const { symmetry, numbers } = set;
  const notes: string[] = [];
  const charges: (Matrix | null)[] = symmetry.rows.map(() => null);
  for (const entry of born) {
    const tensor = tensorOf(entry.charge, 'A charge of `born`');
    for (const from of sitesNamed(set, entry)) {
      for (const to of new Set(symmetry.operations.map(({ sites }) => sites[from])))
        charges[to] = averaged(tensor, symmetry.rotationsBetween(from, to));
      if (gapBetween(tensor, charges[from]!) > NOTABLE)
        notes.push(`The Born charge of ${entry.atom} lacks the symmetry of its site, and is averaged to have it.`);
    }
  }
  const lacking = symmetry.distinctSites.filter((site) => !charges[site]).map((site) => symmetry.rows[site]);
  if (lacking.length > 0) {
    const atoms = lacking.map((row) => `${numbers[row]} (${symmetry.supercell.atom(row + 1).species.label})`);
    throw badInput(`\`born\` has no charge for atom ${atoms.join(', ')}.`);
  }
  const excess = meanOf(charges as Matrix[]);
  const largest = Math.max(...excess.flat().map(Math.abs));
  if (largest > NOTABLE)
    notes.push(`The Born charges do not sum to zero, so each is shifted by up to ${largest.toFixed(2)} e.`);

  const given = tensorOf(constant, '`dielectric`');
  const rotations = symmetry.operations.map(({ rotation }) => rotation);
  const dielectric = averaged(meanOf([given, transpose(given)]), rotations);
  const [[xx, xy], [, yy]] = dielectric;
  if (!(xx > 0 && xx * yy > xy ** 2 && determinant(dielectric) > 0))
    throw badInput('`dielectric` has to be positive in every direction.');
  if (gapBetween(given, dielectric) > NOTABLE)
    notes.push('The dielectric tensor lacks the symmetry of the crystal, and is averaged to have it.');
  return { charges: charges.map((each) => matrixOf((row) => subtract(each![row], excess[row]))), dielectric, notes };
}

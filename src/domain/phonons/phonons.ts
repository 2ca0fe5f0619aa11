import { badInput } from '../errors.js';
import { complexMatrix, hermitianEigensystem, hermitianEigenvalues, type ComplexMatrix } from '../math/hermitian.js';
import type { Vector } from '../math/vector.js';
import type { Structure } from '../structure/structure.js';
import { polarityOf, type BornCharge } from './born-charges.js';
import { DipoleSum } from './dipole-sum.js';
import type { DisplacementSet } from './displacement-set.js';
import { DynamicalMatrix } from './dynamical-matrix.js';
import { blockSums, correctOnSite, fitForceConstants, imposeSumRule } from './force-constants.js';
import { projectOut, rigidMotions } from './rigid-motions.js';
import { frequencyOf } from './units.js';
import { primitiveOf, vacuumOf } from './vacuum.js';

export interface PhononOptions {
  readonly sumRule?: boolean | null;
  /** Whether the sum rule's error is taken from each atom's own force constant. */
  readonly onSite?: boolean | null;
  /** Told from the vacuum if left out. */
  readonly molecule?: boolean | null;
  /** In u, by species' label or element. A later entry wins. */
  readonly masses?: readonly { readonly species: string; readonly mass: number }[] | null;
  readonly born?: readonly BornCharge[] | null;
  /** At high frequency: one number, three or nine. */
  readonly dielectric?: readonly number[] | null;
}

export const GAMMA: Vector = [0, 0, 0];

function massesOf(primitive: Structure, given: NonNullable<PhononOptions['masses']>): number[] {
  const kinds = Array.from(primitive.atoms(), ({ species }) => species);
  const unknown = given.find(({ species }) => !kinds.some(({ label, element }) => [label, element].includes(species)));
  if (unknown) throw badInput(`\`masses\` names "${unknown.species}", which is no species or element of the runs.`);
  return kinds.map(({ label, element, mass }) => {
    const value = given.findLast(({ species }) => species === label || species === element)?.mass ?? mass;
    if (!value) throw badInput(`The mass of ${label} is not known. Give it in \`masses\`.`);
    return value;
  });
}

/** The largest frequency at which the whole crystal would vibrate about its place. */
function translationFrequency(sums: readonly Float64Array[], masses: readonly number[]): number {
  const matrix = complexMatrix(3);
  const total = masses.reduce((a, b) => a + b);
  for (const sum of sums) for (let at = 0; at < 9; at++) matrix.re[at] += sum[at] / total;
  const [lowest, , highest] = hermitianEigenvalues(matrix);
  return frequencyOf(-lowest > highest ? lowest : highest);
}

/** The harmonic vibrations of a crystal or a molecule. Frequencies are ħω in Ha, and q is Cartesian in 1/bohr. */
export class Phonons {
  readonly primitive: Structure;
  /** Of each atom of the primitive cell. */
  readonly masses: readonly number[];
  /** The directions across a vacuum: one for a slab, three for a molecule. */
  readonly vacuum: readonly Vector[];
  readonly hasSumRule: boolean;
  /** The acoustic frequency at Γ before the sum rule is imposed. */
  readonly sumRuleError: number;
  /** What was changed in the Born charges and the dielectric tensor. */
  readonly polarityNotes: readonly string[] = [];
  readonly #matrix: DynamicalMatrix;
  readonly #dipoles: DipoleSum | null = null;
  readonly #rigid: readonly Float64Array[];

  constructor(
    readonly set: DisplacementSet,
    { sumRule, onSite, molecule, masses, born, dielectric }: PhononOptions = {},
  ) {
    const { symmetry } = set;
    if (molecule && symmetry.cellCount > 1)
      throw badInput(`The cell repeats ${symmetry.cellCount} times, so it is no \`molecule\`.`);
    const gaps = vacuumOf(symmetry, molecule);
    this.vacuum = gaps.map(({ axis }) => symmetry.supercell.cell!.reciprocal[axis]);
    this.primitive = primitiveOf(symmetry, gaps);
    this.masses = massesOf(this.primitive, masses ?? []);
    this.hasSumRule = sumRule ?? true;
    const constants = fitForceConstants(set);
    this.sumRuleError = translationFrequency(blockSums(constants, symmetry), this.masses);
    if (onSite && !this.hasSumRule) throw badInput('`onSite` is a way to impose the sum rule, which is turned off.');
    if (onSite) correctOnSite(constants, symmetry);
    if (this.hasSumRule) imposeSumRule(constants, symmetry);
    if (born?.length || dielectric) {
      if (!born?.length || !dielectric) throw badInput('The LO-TO splitting needs both `born` and `dielectric`.');
      if (gaps.length > 0)
        throw badInput('`born` is for a crystal without a vacuum. A slab or molecule has no splitting.');
      const polarity = polarityOf(set, born, dielectric);
      this.polarityNotes = polarity.notes;
      this.#dipoles = new DipoleSum(polarity, this.primitive, this.masses);
      this.#dipoles.subtractFrom(constants, symmetry);
    }
    this.#matrix = new DynamicalMatrix(constants, symmetry, this.primitive, this.masses);
    this.#rigid = rigidMotions(this.primitive.positions, this.masses, this.isMolecule);
  }

  get isMolecule(): boolean {
    return this.vacuum.length === 3;
  }

  get isPolar(): boolean {
    return this.#dipoles !== null;
  }

  get modeCount(): number {
    return 3 * this.masses.length;
  }

  /** Ascending, and negative where imaginary. At Γ, the LO-TO splitting needs the `direction` that q comes from. */
  frequencies(q: Vector, direction?: Vector | null): Float64Array {
    return hermitianEigenvalues(this.#matrixAt(q, direction)).map(frequencyOf);
  }

  /** With a unit eigenvector e in each row: atom j of the cell at R moves as e_j exp(iq·R − iωt) / √m_j. */
  modes(q: Vector, direction?: Vector | null): { frequencies: Float64Array; vectors: ComplexMatrix } {
    const { values, vectors } = hermitianEigensystem(this.#matrixAt(q, direction));
    return { frequencies: values.map(frequencyOf), vectors };
  }

  /** Which of the modes at Γ move the whole: those nearest zero. They are no vibrations. */
  rigidAmong(frequencies: Float64Array): number[] {
    const bySize = [...frequencies.keys()].sort((a, b) => Math.abs(frequencies[a]) - Math.abs(frequencies[b]));
    return bySize.slice(0, this.#rigid.length);
  }

  #matrixAt(q: Vector, direction?: Vector | null): ComplexMatrix {
    const matrix = this.#matrix.at(this.isMolecule ? GAMMA : q);
    this.#dipoles?.addTo(matrix, q, direction);
    if (this.isMolecule && this.hasSumRule) projectOut(matrix, this.#rigid);
    return matrix;
  }
}

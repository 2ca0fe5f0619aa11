import { requireElement, type ChemicalElement } from './elements.js';

/** One radial function of an ion file. It stands for 2l + 1 orbitals. */
export interface Shell {
  readonly n: number;
  readonly l: number;
  readonly zeta: number;
  /** In bohr. */
  readonly radius: number;
  /** Electrons in the whole shell of the free atom. */
  readonly population: number;
}

/** One pseudo-atomic orbital of an ion file. */
export interface Orbital extends Omit<Shell, 'population'> {
  readonly m: number;
  /** Electrons in it in the free atom: an equal share of its shell's. */
  readonly occupation: number;
}

export interface IonFileIdentity {
  /** As the run's folder names it. */
  readonly name: string;
  /** Equal for equal pseudopotentials and bases, so that runs can be checked for being comparable. */
  readonly digest: string;
}

export interface SpeciesData {
  readonly label: string;
  readonly element: string | null;
  /** In u and never negative. When left out, the element's standard atomic weight. */
  readonly mass?: number | null;
  /** A ghost carries basis functions but no nucleus and no electrons. */
  readonly isGhost?: boolean;
  readonly valenceCharge?: number | null;
  /** Support functions on each atom. With multi-site functions, fewer than the ion file's orbitals. */
  readonly orbitalCount?: number | null;
  /** The support functions' largest radius, in bohr. */
  readonly maxRadius?: number | null;
  /** In CONQUEST's order: by l, then zeta. */
  readonly shells?: readonly Shell[] | null;
  readonly ionFile?: IonFileIdentity | null;
}

/** A kind of atom. Its number is its place in a structure's table, counted from 1. */
export class Species {
  readonly label: string;
  readonly element: string | null;
  readonly mass: number | null;
  readonly isGhost: boolean;
  readonly valenceCharge: number | null;
  readonly orbitalCount: number | null;
  readonly maxRadius: number | null;
  readonly shells: readonly Shell[] | null;
  readonly ionFile: IonFileIdentity | null;
  readonly #element: ChemicalElement | null;

  constructor(data: SpeciesData) {
    this.#element = data.element === null ? null : requireElement(data.element);
    this.label = data.label;
    this.element = this.#element?.symbol ?? null;
    this.mass = data.mass ?? this.#element?.mass ?? null;
    this.isGhost = data.isGhost ?? false;
    this.valenceCharge = data.valenceCharge ?? null;
    this.orbitalCount = data.orbitalCount ?? null;
    this.maxRadius = data.maxRadius ?? null;
    this.shells = data.shells ?? null;
    this.ionFile = data.ionFile ?? null;
  }

  static ofElement(symbol: string): Species {
    const element = requireElement(symbol).symbol;
    return new Species({ label: element, element });
  }

  get atomicNumber(): number | null {
    return this.#element?.atomicNumber ?? null;
  }

  get covalentRadius(): number | null {
    return this.#element?.covalentRadius ?? null;
  }

  /** The element, or the label where the element is not known. */
  get symbol(): string {
    return this.element ?? this.label;
  }

  /** Those of the ion file, in CONQUEST's order: by l, then zeta, then m from −l to l. */
  get orbitals(): Orbital[] | null {
    const orbitals = this.shells?.flatMap(({ population, ...shell }) => {
      const count = 2 * shell.l + 1;
      const occupation = this.isGhost ? 0 : population / count;
      return Array.from({ length: count }, (_, at) => ({ ...shell, m: at - shell.l, occupation }));
    });
    return orbitals ?? null;
  }

  /** In all but the name of the ion file. */
  equals(other: Species): boolean {
    const [a, b] = [this, other].map((each) => JSON.stringify({ ...each.toRecord(), ionFile: each.ionFile?.digest }));
    return a === b;
  }

  with(changes: Partial<SpeciesData>): Species {
    return new Species({ ...this.toRecord(), ...changes });
  }

  toRecord(): Required<SpeciesData> {
    const { label, element, mass, isGhost, valenceCharge, orbitalCount, maxRadius, shells, ionFile } = this;
    return { label, element, mass, isGhost, valenceCharge, orbitalCount, maxRadius, shells, ionFile };
  }
}

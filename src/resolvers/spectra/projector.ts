import { badInput, UserError } from '../../domain/errors.js';
import { stepOf } from '../../domain/spectra/curves.js';
import {
  chosenOrbitals,
  isAsFine,
  orbitalsUpTo,
  RESOLUTIONS,
  WHOLE_ATOM,
  type Orbital,
  type Resolution,
} from '../../domain/spectra/orbitals.js';
import { curveOf, type SpinCurves } from '../../domain/spectra/spin.js';
import { TabulatedDos } from '../../domain/spectra/tabulated-dos.js';
import { requireDistinctAtoms, type AtomFilter } from '../../domain/structure/atom-filter.js';
import type { Structure } from '../../domain/structure/structure.js';
import { runRecipe, type OperationContext } from '../recipes/operation.js';
import { storedStructure } from '../structure/stored.js';
import type { Projection } from './parameters.js';
import { Coefficients } from './coefficients.js';
import type { RunDos } from './dos.js';
import { storedSpectra } from './stored.js';

/** How far an atom's projected DOS can be split. */
export interface AtomDetail {
  readonly resolution: Resolution;
  readonly maxL: number;
}

/** The share of the total that the files of a run without a structure have to hold, to count as all its atoms. */
const WHOLE = 0.999;

/** Projects a DOS from its atoms' files where they hold the whole sum, and else from the wavefunction coefficients. */
export class Projector {
  private constructor(
    private readonly source: RunDos,
    readonly structure: Structure | null,
    readonly files: TabulatedDos | null,
    readonly coefficients: Coefficients | null,
  ) {}

  /** Null where the run has neither. */
  static async of(source: RunDos, context: OperationContext): Promise<Projector | null> {
    const { run, dos } = source;
    const files = dos instanceof TabulatedDos && dos.files.entries.size > 0 ? dos : null;
    const coefficients = await Coefficients.of(source, context);
    if (!files && !coefficients) return null;
    const structure = run.structureKeys.FINAL
      ? await context.evaluate(storedStructure([runRecipe(run.id)], 'FINAL'))
      : null;
    return new Projector(source, structure, files, coefficients);
  }

  static async require(source: RunDos, context: OperationContext): Promise<Projector> {
    const projector = await Projector.of(source, context);
    if (projector) return projector;
    const { hasDosFiles } = await storedSpectra(await context.evaluate(runRecipe(source.run.id)));
    const lack =
      hasDosFiles && source.dos.source !== 'FILES'
        ? 'no wavefunction coefficients to project. Leave out `sigma` to use its DOS files.'
        : 'neither projected DOS files nor wavefunction coefficients. CONQUEST writes those with IO.write_proj_DOS T.';
    throw new UserError('NOT_AVAILABLE', `${source.run.name} has ${lack}`);
  }

  /** The atoms that have a projected DOS, by number. */
  get atoms(): number[] {
    if (!this.coefficients || !this.structure) return [...(this.files?.files.entries.keys() ?? [])];
    return Array.from({ length: this.structure.atomCount }, (_, index) => index + 1);
  }

  /** What all of these atoms can be split by, and the highest l of any. */
  detailOf(atoms: readonly number[]): AtomDetail {
    const details = atoms.map((atom): AtomDetail => {
      const written = this.files?.files.entries.get(atom);
      const computed = this.coefficients?.detailOf(atom);
      const best = written && (!computed || isAsFine(written.resolution, computed.resolution)) ? written : computed;
      return best ?? { resolution: 'ATOM', maxL: 0 };
    });
    return {
      resolution: RESOLUTIONS.find((each) => details.some(({ resolution }) => resolution === each)) ?? 'ATOM',
      maxL: details.reduce((most, { maxL }) => Math.max(most, maxL), 0),
    };
  }

  /** The numbers of the atoms that a filter takes. */
  async select(filter?: AtomFilter | null): Promise<number[]> {
    const atoms = this.structure
      ? Array.from(this.structure.select(filter), (index) => index + 1)
      : await this.#selectWithoutStructure(filter ?? {});
    if (atoms.length === 0) throw badInput('No atom meets that filter.');
    return atoms;
  }

  async project(projection: Projection): Promise<SpinCurves> {
    const orbitals = chosenOrbitals(projection);
    return this.sum(await this.select(projection.atoms), orbitals);
  }

  /** NaN at the energies for which the files or the written states do not hold the whole sum. */
  async sum(atoms: readonly number[], orbitals: readonly Orbital[]): Promise<SpinCurves> {
    const { files, coefficients } = this;
    const { resolution, maxL } = this.detailOf(atoms);
    const present = resolution === 'ATOM' ? orbitals : orbitals.filter(({ l }) => (l ?? 0) <= maxL);
    if (present.length === 0) throw badInput(`None of those atoms has an orbital with l = ${orbitals[0].l}.`);
    if (files && (!coefficients || !files.obstacleTo(atoms, present))) return files.partlyProjected(atoms, present);
    return coefficients!.projected(atoms, present);
  }

  /** The columns of each atom's file in turn: its total, and then those of the resolution. */
  async *columnsOfEach(atoms: readonly number[], resolution: Resolution): AsyncGenerator<[number, SpinCurves[]]> {
    const { files, coefficients } = this;
    const orbitalsOf = (atom: number): Orbital[] => [
      WHOLE_ATOM,
      ...orbitalsUpTo(this.detailOf([atom]).maxL, resolution),
    ];
    const computed = new Set(
      coefficients && atoms.filter((atom) => !files || files.obstacleTo([atom], orbitalsOf(atom))),
    );
    const computedColumns = coefficients?.columnsOfEach([...computed], resolution);
    for (const atom of atoms) {
      const columns = computed.has(atom) ? (await computedColumns!.next()).value! : [];
      if (!computed.has(atom)) for (const orbital of orbitalsOf(atom)) columns.push(await this.sum([atom], [orbital]));
      yield [atom, columns];
    }
  }

  async #selectWithoutStructure({ numbers, elements, species, column }: AtomFilter): Promise<number[]> {
    if (!elements && !species && !column) {
      if (numbers) {
        requireDistinctAtoms(numbers);
        return numbers.toSorted((a, b) => a - b);
      }
      if (await this.#filesHoldTotal()) return this.atoms;
    }
    const reason = `${this.source.run.name} has no structure to tell which atoms there are`;
    throw new UserError('NOT_AVAILABLE', `${reason}. Choose them by \`numbers\`.`);
  }

  async #filesHoldTotal(): Promise<boolean> {
    const { atoms, files } = this;
    const total = files?.total();
    if (!files || !total || atoms.at(-1) !== atoms.length) return false;
    const statesIn = (curve: Float64Array): number => curve.reduce((sum, value) => sum + value) * stepOf(files.grid);
    const [held, all] = [curveOf(await files.partlyProjected(atoms, [WHOLE_ATOM]), 'TOTAL'), total].map(statesIn);
    return held > WHOLE * all && all - held < 0.1;
  }
}

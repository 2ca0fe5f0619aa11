import { UserError } from '../../domain/errors.js';
import { matchingWidth } from '../../domain/spectra/matching-width.js';
import type { Orbital, Resolution } from '../../domain/spectra/orbitals.js';
import { partlyBroadened } from '../../domain/spectra/broadening.js';
import { addTo } from '../../domain/spectra/curves.js';
import type { SpinCurves } from '../../domain/spectra/spin.js';
import { TabulatedDos } from '../../domain/spectra/tabulated-dos.js';
import { dosOfEachAtom } from '../../domain/states/atom-dos.js';
import type { Wavefunctions } from '../../domain/states/wavefunctions.js';
import { runRecipe, type OperationContext } from '../recipes/operation.js';
import { storedWavefunctions } from '../states/stored.js';
import { hasStateWeights, stateWeights } from '../states/weights.js';
import type { RunDos } from './dos.js';
import type { AtomDetail } from './projector.js';

/** Projects a DOS with the Mulliken weights of the run's states. */
export class Coefficients {
  #sigma: number | null;

  private constructor(
    private readonly source: RunDos,
    private readonly wavefunctions: Wavefunctions,
    private readonly context: OperationContext,
  ) {
    this.#sigma = source.dos.sigma;
  }

  /** Null where the run has none. */
  static async of(source: RunDos, context: OperationContext): Promise<Coefficients | null> {
    const run = runRecipe(source.run.id);
    if (!(await hasStateWeights(await context.evaluate(run)))) return null;
    return new Coefficients(source, await context.evaluate(storedWavefunctions([run], null)), context);
  }

  detailOf(atom: number): AtomDetail {
    const { structure, basis, basisProblem } = this.wavefunctions;
    if (basisProblem) return { resolution: 'ATOM', maxL: 0 };
    return { resolution: 'LM', maxL: Math.max(...basis[structure.speciesIndices[atom - 1]].map(({ l }) => l)) };
  }

  /** NaN at the energies that a state without coefficients reaches. */
  async projected(atoms: readonly number[], orbitals: readonly Orbital[]): Promise<SpinCurves> {
    const { run, dos } = this.source;
    const sigma = (this.#sigma ??= await this.#widthOfFiles());
    const sums = dos.fermiEnergies.map(() => new Float64Array(dos.grid.length));
    for (const orbital of orbitals) {
      const spins = await this.context.evaluate(
        stateWeights([runRecipe(run.id)], { atoms: { numbers: atoms }, ...orbital }),
      );
      for (const [spin, { energies, kWeights, weights, unwrittenEnergies }] of spins.entries()) {
        const capacities = weights.map((weight, at) => (2 * weight * kWeights[at]) / spins.length);
        addTo(sums[spin], partlyBroadened({ energies, capacities }, unwrittenEnergies, dos.grid, sigma));
      }
    }
    return sums;
  }

  /** As `Projector.columnsOfEach`. */
  async *columnsOfEach(atoms: readonly number[], resolution: Resolution): AsyncGenerator<SpinCurves[], void> {
    const sigma = (this.#sigma ??= await this.#widthOfFiles());
    yield* dosOfEachAtom(this.wavefunctions, atoms, resolution, this.source.dos.grid, sigma);
  }

  async #widthOfFiles(): Promise<number> {
    const { dos } = this.source;
    const { eigenvalues } = this.wavefunctions;
    const files = dos instanceof TabulatedDos ? dos.files : null;
    const total = files?.record.total;
    const isAlike = total?.densities.length === eigenvalues.channels.length;
    const sigma = files && isAlike ? matchingWidth(eigenvalues, (await files.gridsOf(0))[0], total.densities[0]) : null;
    if (sigma !== null) return sigma;
    throw new UserError(
      'NOT_AVAILABLE',
      'The broadening of the DOS files could not be found, so a projection from the wavefunction coefficients would not match the files. Give `sigma` to compute both the total and the projection.',
    );
  }
}

import * as v from 'valibot';
import { orbitalNames, RESOLUTIONS, type Resolution } from '../../domain/spectra/orbitals.js';
import { curveOf, type SpinCurves } from '../../domain/spectra/spin.js';
import { enumType } from '../analysis/parameter-types.js';
import { schemaOf } from '../analysis/parameter.js';
import type { RequestContext } from '../context.js';
import { defineOperation, type Kind, type OperationContext } from '../recipes/operation.js';
import type { Recipe } from '../recipes/recipe.js';
import { PROJECTION_PARAMETERS, spin, type Projection } from './parameters.js';
import { CURVE, DOS, type RunDos } from './dos.js';
import { Projector } from './projector.js';

export const ORBITAL_RESOLUTION = enumType(
  'OrbitalResolution',
  "How finely an atom's DOS is split: not at all, by l, or by l and m.",
  RESOLUTIONS,
);

export function isTotal({ atoms, l, m, orbitals }: Projection): boolean {
  return [atoms, l, m, orbitals].every((choice) => choice == null);
}

/** The total where nothing is chosen. */
export async function curvesOf(source: RunDos, projection: Projection, context: OperationContext): Promise<SpinCurves> {
  if (isTotal(projection)) return source.dos.requireDensities();
  return (await Projector.require(source, context)).project(projection);
}

export const projectedDos = defineOperation({
  name: 'dos.projected',
  inputs: [DOS],
  args: schemaOf({ ...PROJECTION_PARAMETERS, spin }),
  output: CURVE,
  async run([source], projection, context) {
    const projector = await Projector.of(source, context);
    return projector && curveOf(source.dos.requireWhole(await projector.project(projection)), projection.spin);
  },
});

export interface ProjectionChoices {
  readonly hasFiles: boolean;
  readonly hasCoefficients: boolean;
  /** Null for every atom of the structure. */
  readonly atoms: readonly number[] | null;
  readonly resolution: Resolution;
  readonly orbitals: readonly string[];
}

export const projectionChoices = defineOperation({
  name: 'dos.choices',
  inputs: [DOS],
  args: v.null(),
  output: { name: 'dos.choices' } as Kind<ProjectionChoices | null>,
  async run([source], _, context) {
    const projector = await Projector.of(source, context);
    if (!projector) return null;
    const { atoms, files, coefficients, structure } = projector;
    const { resolution, maxL } = projector.detailOf(atoms);
    return {
      hasFiles: files !== null,
      hasCoefficients: coefficients !== null,
      atoms: atoms.length === structure?.atomCount ? null : atoms,
      resolution,
      orbitals: orbitalNames(maxL, resolution),
    };
  },
});

export async function hasProjections(
  { recipe }: { recipe: Recipe<RunDos> },
  context: RequestContext,
): Promise<boolean> {
  return (await context.evaluate(projectionChoices([recipe], null))) !== null;
}

// A path through the primitive cell's zone has few named points in the zone of the run's cell.

import * as v from 'valibot';
import { BrillouinZone } from '../../domain/brillouin-zone/brillouin-zone.js';
import type { Matrix } from '../../domain/math/matrix.js';
import type { KPoints } from '../../domain/spectra/k-points.js';
import { primitiveOfPath } from '../../domain/unfolding/unfolded-bands.js';
import type { RequestContext } from '../context.js';
import { defineOperation, RUN, runRecipe, type Kind, type OperationContext } from '../recipes/operation.js';
import { storedStructure } from '../structure/stored.js';
import type { RunBands } from './bands.js';
import { storedBands } from './stored.js';

export const FOLDED_NOTE = "The k-points are named in the primitive cell's zone, but the bands are not unfolded.";

const PRIMITIVE_VECTORS: Kind<Matrix | null> = { name: 'primitive vectors', sizeOf: () => 1000 };

const primitiveOfRun = defineOperation({
  name: 'bands.primitive',
  inputs: [RUN],
  args: v.null(),
  output: PRIMITIVE_VECTORS,
  async run([{ run }], _, context) {
    const bands = await context.evaluate(storedBands([runRecipe(run.id)], null));
    const stage = run.structureKeys.FINAL ? 'FINAL' : 'INITIAL';
    if (!bands || !run.structureKeys[stage]) return null;
    return primitiveOfPath(await context.evaluate(storedStructure([runRecipe(run.id)], stage)), bands.kPoints);
  },
});

/** The k-points with the labels that a figure gives them. */
export async function drawnKPoints({ run, bands: { kPoints } }: RunBands, context: OperationContext): Promise<KPoints> {
  const primitive = kPoints.hasUnnamedCorner && (await context.evaluate(primitiveOfRun([runRecipe(run.id)], null)));
  if (!primitive) return kPoints;
  const zone = new BrillouinZone(primitive);
  return kPoints.withLabels((k) => zone.labelAt(k));
}

export async function labelNotes({ run, bands }: RunBands, context: RequestContext): Promise<string[]> {
  const primitive =
    bands.kPoints.hasUnnamedCorner && (await context.compute(primitiveOfRun([runRecipe(run.id)], null)));
  return primitive ? [FOLDED_NOTE] : [];
}

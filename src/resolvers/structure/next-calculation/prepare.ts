import type { RequestContext } from '../../context.js';
import { Download } from '../../files/download.js';
import { runRecipe, runsOf } from '../../recipes/operation.js';
import type { StructureHandle } from '../handle.js';
import type { Request } from './arguments.js';
import { archiveOf, manifestOf, type Manifest } from './operations.js';
import { heritageOf } from './precedents.js';

export interface NextCalculation extends Manifest {
  readonly archive: Download;
}

export interface NextCalculationRequest extends Omit<Request, 'name'> {
  readonly name?: string | null;
  /** The id of the run whose settings are taken; the structure's own if left out. */
  readonly parametersFrom?: string | null;
}

export async function nextCalculation(
  handle: StructureHandle,
  { name, parametersFrom, ...rest }: NextCalculationRequest,
  context: RequestContext,
): Promise<NextCalculation> {
  const runs = [...new Set([parametersFrom ?? handle.runId, ...runsOf(handle.recipe)])];
  const inputs = [handle.recipe, heritageOf(runs.map(runRecipe), null)] as const;
  const formula = (await handle.outline()).composition.formula.toString();
  const request = { ...rest, name: name ?? (formula.slice(0, 60) || 'calculation') };
  const manifest = await context.compute(manifestOf(inputs, request));
  return { ...manifest, archive: new Download(`${request.name}.tar.gz`, archiveOf(inputs, request), manifest.notes) };
}

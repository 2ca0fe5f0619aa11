import * as v from 'valibot';
import { badInput } from '../../domain/errors.js';
import { referenceOf } from '../../domain/spectra/energy-zero.js';
import { bandsFigure } from '../../figures/spectra/bands.js';
import { dosPanel, type DosCurve } from '../../figures/spectra/dos.js';
import { FIGURE } from '../files/figure.js';
import { defineOperation, type OperationContext } from '../recipes/operation.js';
import { BANDS_VIEW, CURVES, RANGE, type Curve } from './arguments.js';
import { BANDS, type RunBands } from './bands.js';
import { projectedCurves } from './curves.js';
import { DOS, type RunDos } from './dos.js';
import { Projector } from './projector.js';

/** With no list, the total. */
async function drawnCurves(
  source: RunDos,
  chosen: readonly Curve[] | null | undefined,
  context: OperationContext,
): Promise<DosCurve[]> {
  if (chosen) return projectedCurves(await Projector.require(source, context), chosen);
  return [{ label: 'total', curves: source.dos.requireDensities(), style: 'area' }];
}

export const dosFigure = defineOperation({
  name: 'dos.figure',
  inputs: [DOS],
  args: v.object({ view: RANGE, curves: v.nullish(CURVES), total: v.boolean(), integrated: v.boolean() }),
  output: FIGURE,
  async run([source], { view, curves, total, integrated }, context) {
    const { dos } = source;
    const drawn = [
      ...(total ? await drawnCurves(source, null, context) : []),
      ...(curves || !total ? await drawnCurves(source, curves ?? [], context) : []),
    ];
    const from = integrated && !dos.counts('BOTTOM') ? 'WINDOW' : 'BOTTOM';
    return { panels: [dosPanel(dos, drawn, { view, integral: integrated ? from : null })] };
  },
});

export const bandsOnlyFigure = defineOperation({
  name: 'bands.figure',
  inputs: [BANDS],
  args: BANDS_VIEW,
  output: FIGURE,
  run: ([{ bands, reference }], view) => bandsFigure(bands, reference, view),
});

/** A mesh's Fermi level replaces that of a path, unless both have a gap: then it may lie in a band that the mesh misses. */
export function takesLevelOfDos({ bands, hasOwnLevel }: RunBands, { run, dos }: RunDos): boolean {
  return hasOwnLevel && bands.kPoints.isPath && !dos.isOfPath && !(run.bandGap && bands.gap()?.energy);
}

/** The two are joined by absolute energy. */
export const bandsWithDosFigure = defineOperation({
  name: 'bands.dos.figure',
  inputs: [BANDS, DOS],
  args: v.object({ view: BANDS_VIEW, curves: v.nullish(CURVES) }),
  output: FIGURE,
  async run([own, source], { view, curves }, context) {
    const { run, dos } = source;
    if (run.reducedFormula && own.run.reducedFormula && run.reducedFormula !== own.run.reducedFormula)
      throw badInput(`The bands are of ${own.run.formula}, but the DOS of ${run.name} is of ${run.formula}.`);
    const bands = takesLevelOfDos(own, source) ? own.bands.withFermiEnergies(dos.fermiEnergies) : own.bands;
    const reference = referenceOf(own.reference.zero, bands.fermiEnergies, own.bands.gap());
    const drawn = await drawnCurves(source, curves, context);
    const firstColour = bands.channels.length === 2 ? 2 : 0;
    return bandsFigure(bands, reference, view, dosPanel(dos, drawn, { view, reference, firstColour }));
  },
});

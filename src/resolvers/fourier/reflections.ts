// Structure factors, and the whole transform as a file.

import * as v from 'valibot';
import type { StructureFactor } from '../../domain/fourier/fourier-transform.js';
import type { GridQuantity } from '../../domain/grid/charge-grid.js';
import { limitExceeded } from '../../domain/limit-error.js';
import { numberList } from '../../formats/text/option-values.js';
import { defineAnalysis, defineFile } from '../analysis/analysis.js';
import { integer, parameter } from '../analysis/parameter-types.js';
import { schemaOf } from '../analysis/parameter.js';
import { defineResult } from '../analysis/result.js';
import type { RequestContext } from '../context.js';
import { Download } from '../files/download.js';
import { requireGridSize, VECTOR } from '../grid/arguments.js';
import { gridContent, gridFormat } from '../grid/export.js';
import { integralOf, plainUnit } from '../grid/profiles.js';
import { GRID } from '../grid/stored.js';
import { defineOperation, type Kind } from '../recipes/operation.js';
import { INTEGER } from '../structure/arguments.js';
import { PER_ANGSTROM, qMax, READING_PARAMETERS, RECIPROCAL_SPACE, TRANSFORM, type FourierHandle } from './subject.js';

const structureFactorsOf = defineOperation({
  name: 'fourier.at',
  inputs: [TRANSFORM],
  args: v.object({ hkl: v.array(VECTOR) }),
  output: { name: 'structure factors' } as Kind<StructureFactor[]>,
  run: ([transform], { hkl }) => transform.structureFactors(hkl),
});

type Reflection = StructureFactor & { readonly quantity: GridQuantity };

export async function reflectionsAt(
  { recipe, grid }: FourierHandle,
  hkl: number[][],
  context: RequestContext,
): Promise<Reflection[]> {
  const { listValues } = context.limits;
  if (3 * hkl.length > listValues)
    throw limitExceeded(
      'listValues',
      `That is ${3 * hkl.length} numbers, and a list may have ${listValues}. Export the whole transform.`,
    );
  const quantity = integralOf((await grid.outline()).quantity);
  return (await context.compute(structureFactorsOf([recipe], { hkl }))).map((each) => ({ ...each, quantity }));
}

export const STRUCTURE_FACTOR = defineResult<Reflection>({
  name: 'StructureFactor',
  help: 'F(hkl) = ∫ ρ exp(-2πi (hx + ky + lz)) dV; `q` is 2π/d in 1/Å.',
  fields: (f) => ({
    hkl: f.of('Int', 'vector')({ label: 'h, k, l', help: "In the grid's cell." }),
    q: f.number({ unit: PER_ANGSTROM, label: 'q', help: '2π/d, or 4π sin θ / λ.' }),
    re: f.number({ unit: plainUnit, label: 'Re F', help: 'In electrons for a density, and in μB for a spin density.' }),
    im: f.number({ unit: plainUnit, label: 'Im F', help: 'In the unit of `re`.' }),
    magnitude: f.number({ unit: plainUnit, label: '|F|', help: '|F|.', of: ({ re, im }) => Math.hypot(re, im) }),
    intensity: f.number({ label: '|F|²', help: '|F|².', of: ({ re, im }) => re * re + im * im }),
  }),
});

/** One of each pair (h, k, l) and (−h, −k, −l). */
function reflectionsUpTo(largest: readonly number[]): number[][] {
  const [hs, ks, ls] = largest.map((most) => Array.from({ length: 2 * most + 1 }, (_, at) => most - at));
  const all = hs.flatMap((h) => ks.flatMap((k) => ls.map((l) => [h, k, l])));
  return all.slice(0, (all.length + 1) / 2);
}

defineAnalysis({
  ...RECIPROCAL_SPACE,
  name: 'structure-factors',
  title: 'Structure factors',
  help: "A grid's Fourier transform at whole (h, k, l).",
  parameters: {
    hkl: parameter(
      {
        type: { list: { list: 'Int' } },
        schema: v.array(v.array(INTEGER)),
        placeholder: 'h,k,l',
        parse: numberList(3),
        isRepeatable: true,
      },
      { label: 'Reflections', help: 'Only this reflection.' },
    ),
    maxIndex: integer({
      default: 3,
      min: 0,
      max: 30,
      help: 'Lists all reflections up to this index, sorted by q, if you give no `hkl`. Only one of F(q) and F(−q) is listed.',
    }),
  },
  result: defineResult<{ reflections: Reflection[]; maxHkl: number[] }>({
    name: 'StructureFactors',
    help: 'A list of reflections.',
    hasNotes: true,
    fields: (f) => ({
      maxHkl: f.of(
        'Int',
        'vector',
      )({ label: 'Largest h, k, l resolved', help: 'The largest indices that the grid resolves.' }),
      reflections: f.of(STRUCTURE_FACTOR, 'column')({ help: 'One for each (h, k, l).' }),
    }),
  }),
  async compute(fourier, { hkl, maxIndex }, context) {
    const maxHkl = await fourier.maxHkl();
    const wanted = hkl ?? reflectionsUpTo(maxHkl.map((most) => Math.min(most, maxIndex)));
    const reflections = await reflectionsAt(fourier, wanted, context);
    return { maxHkl, reflections: hkl ? reflections : reflections.sort((a, b) => a.q - b.q) };
  },
});

const VOLUME = { qMax, ...READING_PARAMETERS };

const reciprocalGridOf = defineOperation({
  name: 'fourier.grid',
  inputs: [TRANSFORM],
  args: schemaOf(VOLUME),
  output: GRID,
  run([transform], args, context) {
    // Past the limit it is refused, and the message should say that.
    context.spend(Math.min(transform.grid.pointCount * transform.padding ** 3, context.limits.gridPoints));
    return transform.toGrid(args, args.qMax);
  },
});

defineFile({
  ...RECIPROCAL_SPACE,
  name: 'fourier',
  field: 'export',
  page: 'Fourier map',
  title: 'The whole transform as a file',
  help: "A grid's whole Fourier transform, with q = 0 at its middle point. What a viewer shows as Å is 1/Å.",
  parameters: { format: gridFormat, ...VOLUME },
  async download({ handle, args: { format, ...args } }, { limits }) {
    const padded = (await handle.grid.outline()).shape.map((count) => count * handle.padding);
    requireGridSize(padded, limits, 'Use less `padding`.');
    // Nothing is transformed until the file is fetched.
    const content = gridContent([reciprocalGridOf([handle.recipe], args)], { format, repeats: null, stride: null });
    return new Download(`${await handle.grid.stem()}-fourier.${format.toLowerCase()}`, content, [
      ...(await handle.grid.runNotes()),
      'This is reciprocal space, with q = 0 at the middle point. What a viewer shows as Å is 1/Å.',
      ...(handle.padding > 1 ? await handle.edgeNotes() : []),
    ]);
  },
});

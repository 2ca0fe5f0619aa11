import { basename } from 'node:path';
import * as v from 'valibot';
import type { Structure } from '../../domain/structure/structure.js';
import { ATOM_VECTORS, STRUCTURE_FORMATS } from '../../formats/structure/codec.js';
import { codecOf, formatOfName } from '../../formats/structure/registry.js';
import { structureNotes, writeStructure } from '../../formats/structure/write.js';
import type { RequestContext } from '../context.js';
import { CONTENT } from '../files/content.js';
import { Download } from '../files/download.js';
import { defineOperation, runsOf, type Kind } from '../recipes/operation.js';
import type { Recipe } from '../recipes/recipe.js';
import { STRUCTURE } from '../structure/stored.js';

const EXPORT = v.strictObject({
  format: v.picklist(STRUCTURE_FORMATS),
  vectors: v.optional(v.picklist(ATOM_VECTORS)),
  unit: v.optional(v.picklist(['BOHR', 'ANGSTROM'])),
  fractional: v.optional(v.boolean()),
});

const NOTES: Kind<string[]> = { name: 'notes', sizeOf: (notes) => 2 * notes.join().length };

const structureContent = defineOperation({
  name: 'structure.export',
  inputs: [STRUCTURE],
  args: EXPORT,
  output: CONTENT,
  run:
    ([structure], { format, ...options }) =>
    () =>
      writeStructure(structure, format, options),
});

const exportNotes = defineOperation({
  name: 'structure.export.notes',
  inputs: [STRUCTURE],
  args: EXPORT,
  output: NOTES,
  run: ([structure], { format, ...options }) => structureNotes(structure, format, options),
});

/** Named after its run. A structure that the format cannot take is refused here, rather than in the download. */
export async function structureDownload(
  context: RequestContext,
  structure: Recipe<Structure>,
  choices: v.InferInput<typeof EXPORT>,
): Promise<Download> {
  const [notes, { run }] = await Promise.all([
    context.compute(exportNotes([structure], choices)),
    context.reader(runsOf(structure)[0]),
  ]);
  const name = basename(run.name);
  const stem = run.kind === 'IMPORTED' && formatOfName(name) ? name.replace(/(?<=.)\.[^.]*$/, '') : name;
  return new Download(stem + codecOf(choices.format).extensions[0], structureContent([structure], choices), notes);
}

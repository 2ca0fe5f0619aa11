import { basename } from 'node:path';
import * as v from 'valibot';
import type { Structure } from '../../domain/structure/structure.js';
import {
  ATOM_VECTORS,
  STRUCTURE_FORMATS,
  type AtomVector,
  type StructureFormat,
} from '../../formats/structure/codec.js';
import { codecOf, formatChoices, formatOfName, outputFormat } from '../../formats/structure/registry.js';
import { structureNotes, writeStructure } from '../../formats/structure/write.js';
import { oneOf } from '../../formats/text/option-values.js';
import { defineFile } from '../analysis/analysis.js';
import { LENGTH_UNIT_ENUM } from '../analysis/common-parameters.js';
import { choice, enumType, parameter } from '../analysis/parameter-types.js';
import type { RequestContext } from '../context.js';
import { CONTENT } from '../files/content.js';
import { Download } from '../files/download.js';
import { defineOperation, runsOf, type Kind } from '../recipes/operation.js';
import type { Recipe } from '../recipes/recipe.js';
import { STRUCTURE } from '../structure/stored.js';
import { STRUCTURE_SUBJECT } from '../structure/subject.js';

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
async function structureDownload(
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

export const STRUCTURE_FORMAT = enumType<StructureFormat>(
  'StructureFormat',
  'A format that structures are read and written in.',
  {
    CONQUEST: 'A coordinates file, with species numbers and move flags.',
    POSCAR: "VASP's, with selective dynamics and velocities. Atoms are grouped by element.",
    XYZ: 'Elements and positions alone.',
    EXTXYZ: 'Extended XYZ, with energy, stress, forces, moments and constraints as ASE names them.',
    XSF: "XCrySDen's, with forces or spin moments as vectors.",
    CASTEP_CELL: "CASTEP's .cell, with spins and constraints.",
    CIF: 'Written in P1.',
    VESTA: 'Written in P1, with forces or spin moments as arrows.',
  },
);

const ATOM_VECTOR = enumType<AtomVector>('AtomVector', 'What XSF and VESTA files draw on each atom.', {
  NONE: 'Nothing.',
  FORCES: 'In Ha/Å in XSF, and in eV/Å in VESTA.',
  SPINS: 'Moments in μB; collinear ones point along z.',
});

defineFile({
  of: STRUCTURE_SUBJECT,
  name: 'structure',
  field: 'export',
  group: 'Files',
  page: 'Structure file',
  title: 'Structure file',
  help: 'The structure as a file. Its notes tell what the format leaves out.',
  parameters: {
    // Extended XYZ loses least.
    format: parameter(
      {
        type: STRUCTURE_FORMAT,
        schema: EXPORT.entries.format,
        placeholder: 'format',
        choices: formatChoices().split(', '),
        parse: (word) => outputFormat(word, word),
      },
      {
        required: true,
        optionDefault: 'extxyz',
        formatOfFile: (name) => outputFormat(name).toLowerCase().replace('_', '-'),
        help: 'The format of the file.',
      },
    ),
    vectors: choice(ATOM_VECTOR, { default: 'NONE', help: 'What an XSF or VESTA file draws on the atoms.' }),
    unit: choice(LENGTH_UNIT_ENUM, {
      option: 'units',
      rank: 'advanced',
      help: 'The unit of length in a CONQUEST file. The default is bohr.',
    }),
    fractional: parameter(
      {
        type: 'Boolean',
        schema: v.boolean(),
        placeholder: 'form',
        choices: ['fractional', 'cartesian'],
        parse: (word) => oneOf(['FRACTIONAL', 'CARTESIAN'])(word) === 'FRACTIONAL',
      },
      {
        option: 'form',
        rank: 'advanced',
        help: "Whether a CONQUEST file's coordinates are fractional or Cartesian. The default is fractional.",
      },
    ),
  },
  download: ({ handle, args: { format, vectors, unit, fractional } }, context) =>
    structureDownload(context, handle.recipe, {
      format,
      vectors,
      unit: unit ?? undefined,
      fractional: fractional ?? undefined,
    }),
});

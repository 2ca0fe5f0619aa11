import { STRUCTURE_FORMATS, type AtomVector, type StructureFormat } from '../../formats/structure/codec.js';
import { codecOf } from '../../formats/structure/registry.js';
import { structureDownload } from '../../resolvers/exchange/export.js';
import { builder } from '../builder.js';
import { LengthUnit } from '../common.js';
import { FileType } from '../file.js';
import { StructureType } from '../structure/structure.js';

function described<T extends string>(descriptions: Record<T, string>): Record<T, { value: T; description: string }> {
  const entries = Object.entries<string>(descriptions).map(([value, description]) => [value, { value, description }]);
  return Object.fromEntries(entries) as Record<T, { value: T; description: string }>;
}

const StructureFormatType = builder.enumType('StructureFormat', {
  description: 'A format that structures are read and written in.',
  values: described<StructureFormat>({
    CONQUEST: 'A coordinates file, with species numbers and move flags.',
    POSCAR: "VASP's, with selective dynamics and velocities. Atoms are grouped by element.",
    XYZ: 'Elements and positions alone.',
    EXTXYZ: 'Extended XYZ, with energy, stress, forces, moments and constraints as ASE names them.',
    XSF: "XCrySDen's, with forces or spin moments as vectors.",
    CASTEP_CELL: "CASTEP's .cell, with spins and constraints.",
    CIF: 'Written in P1.',
    VESTA: 'Written in P1, with forces or spin moments as arrows.',
  }),
});

const AtomVectorType = builder.enumType('AtomVector', {
  description: 'What XSF and VESTA files draw on each atom.',
  values: described<AtomVector>({
    NONE: 'Nothing.',
    FORCES: 'In Ha/Å in XSF, and in eV/Å in VESTA.',
    SPINS: 'Moments in μB; collinear ones point along z.',
  }),
});

const FormatInfoType = builder.objectRef<StructureFormat>('StructureFormatInfo').implement({
  description: 'What a structure format needs and offers.',
  fields: (t) => ({
    format: t.field({ type: StructureFormatType, description: 'As `export` takes it.', resolve: (format) => format }),
    extensions: t.stringList({
      description: 'The endings that it is known by. Files that are written get the first.',
      resolve: (format) => codecOf(format).extensions,
    }),
    needsCell: t.boolean({
      description: 'Whether a structure with no cell is refused.',
      resolve: (format) => codecOf(format).needsCell ?? false,
    }),
    hasVectors: t.boolean({
      description: 'Whether `vectors` chooses what it draws.',
      resolve: (format) => codecOf(format).hasArrows ?? false,
    }),
  }),
});

builder.queryField('structureFormats', (t) =>
  t.field({
    type: [FormatInfoType],
    description: 'The formats of `Structure.export`.',
    resolve: () => STRUCTURE_FORMATS,
  }),
);

builder.objectField(StructureType, 'export', (t) =>
  t.field({
    type: FileType,
    description: 'The structure as a file, whose `notes` tell what the format leaves out.',
    args: {
      format: t.arg({ type: StructureFormatType, required: true }),
      vectors: t.arg({ type: AtomVectorType, required: true, defaultValue: 'NONE' }),
      unit: t.arg({ type: LengthUnit, description: 'Of a CONQUEST file, which is otherwise in bohr.' }),
      fractional: t.arg.boolean({ description: 'False makes a CONQUEST file Cartesian.' }),
    },
    resolve: ({ recipe }, { format, vectors, unit, fractional }, { conquest }) =>
      structureDownload(conquest, recipe, {
        format,
        vectors,
        unit: unit ?? undefined,
        fractional: fractional ?? undefined,
      }),
  }),
);

import { STRUCTURE_FORMATS, type StructureFormat } from '../../formats/structure/codec.js';
import { codecOf } from '../../formats/structure/registry.js';
import { STRUCTURE_FORMAT } from '../../resolvers/exchange/export.js';
import { enumRefOf } from '../analysis/inputs.js';
import { builder } from '../builder.js';

const StructureFormatType = enumRefOf(STRUCTURE_FORMAT);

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

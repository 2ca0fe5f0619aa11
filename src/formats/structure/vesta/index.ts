import type { StructureCodec } from '../codec.js';
import { orientationNotes } from '../sites.js';
import { readVesta } from './read.js';
import { writeVesta } from './write.js';

export const vestaCodec: StructureCodec = {
  format: 'VESTA',
  title: 'A VESTA file',
  extensions: ['.vesta'],
  recognises: (head) => /^[ \t]*(?:#VESTA_FORMAT_VERSION|CELLP[ \t]*$)/m.test(head),
  read: (file, diagnostics, options) => [readVesta(file, diagnostics, options)],
  splitsBySpin: true,
  holds: ['cell'],
  hasArrows: true,
  write: writeVesta,
  notes: orientationNotes,
};

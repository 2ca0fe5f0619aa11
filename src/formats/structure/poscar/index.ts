import type { StructureCodec } from '../codec.js';
import { readPoscar } from './read.js';
import { poscarNotes, writePoscar } from './write.js';

const NUMBER = String.raw`[-+]?\.?\d\S*`;
const ROW = String.raw`\s*${NUMBER}[ \t]+${NUMBER}[ \t]+${NUMBER}(?:[ \t].*)?\n`;
const OPENING = new RegExp(
  String.raw`^.*\n\s*${NUMBER}(?:[ \t].*)?\n(?:${ROW}){3}(?:.*\n){1,40}?[ \t]*(?:[dck]|sel)[a-z ]*\n(?:${ROW}|[cd])`,
  'i',
);

export const poscarCodec: StructureCodec = {
  format: 'POSCAR',
  title: 'POSCAR',
  extensions: ['.vasp', '.poscar', '.contcar'],
  names: /POSCAR|CONTCAR/i,
  recognises: (head) => OPENING.test(head),
  read: (file, diagnostics, options) => [readPoscar(file, diagnostics, options)],
  holds: ['cell', 'constraints', 'velocities'],
  needsCell: true,
  write: writePoscar,
  notes: poscarNotes,
};

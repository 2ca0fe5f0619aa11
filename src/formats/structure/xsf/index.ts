import { Scanner } from '../../text/scanner.js';
import type { StructureCodec } from '../codec.js';
import { xsfFrames } from './read.js';
import { periodicityKeyword, writeXsf, writeXsfFrame } from './write.js';

export const xsfCodec: StructureCodec = {
  format: 'XSF',
  title: 'XSF',
  extensions: ['.xsf', '.axsf'],
  recognises: (head) => /^[ \t]*(?:(?:PRIMVEC|PRIMCOORD|ANIMSTEPS)\b|ATOMS[ \t\d]*\n\s*\w+[ \t]+[-+.\d])/m.test(head),
  read: (file, diagnostics, options) => xsfFrames(new Scanner(file), diagnostics, options),
  holds: ['cell', 'periodicity'],
  hasArrows: true,
  write: writeXsf,
  writeFrame: writeXsfFrame,
  notes: ({ cell }, { vectors }) => [
    ...(cell && !periodicityKeyword(cell)
      ? ['XSF has no word for these open axes, so the cell is written as a CRYSTAL.']
      : []),
    ...(vectors === 'FORCES' ? ['The forces are in Ha/Å, as XSF defines them.'] : []),
    ...(vectors === 'SPINS'
      ? ['The moments, in μB, stand where XSF has forces. Other programs will take them for forces.']
      : []),
  ],
};

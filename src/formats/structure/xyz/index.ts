import type { StructureCodec } from '../codec.js';
import { EXTENDED_COMMENT } from './comment.js';
import { xyzFrames } from './read.js';
import { writeExtendedXyz, writeXyz } from './write.js';

const FRAME_START = /^\s*\d+[ \t]*\n(.*)\n\s*(.*)/;

export const xyzCodec: StructureCodec = {
  format: 'XYZ',
  title: 'Plain XYZ',
  extensions: ['.xyz'],
  recognises: (head) => /^(?:[a-z]\S*|\d+)(?:[\s,]+[-+.\d][^\s,]*){3}/i.test(FRAME_START.exec(head)?.[2] ?? ''),
  read: xyzFrames,
  holds: [],
  write: writeXyz,
  writeFrame: writeXyz,
};

export const extendedXyzCodec: StructureCodec = {
  format: 'EXTXYZ',
  title: 'Extended XYZ',
  extensions: ['.extxyz'],
  recognises: (head) => EXTENDED_COMMENT.test(FRAME_START.exec(head)?.[1] ?? ''),
  read: xyzFrames,
  holds: [
    'cell',
    'periodicity',
    'species',
    'masses',
    'constraints',
    'forces',
    'moments',
    'velocities',
    'electrons',
    'energy',
    'stress',
  ],
  write: (structure) => writeExtendedXyz(structure),
  writeFrame: (structure) => writeExtendedXyz(structure),
  notes: ({ stress }) =>
    stress?.flat().includes(null)
      ? [
          "The stress is not known in full, and ASE's `stress` has to be. Its diagonal, if known, is under `stress_diagonal`.",
        ]
      : [],
};

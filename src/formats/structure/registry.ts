import { basename, extname } from 'node:path';
import { badInput } from '../../domain/errors.js';
import { memoryFile, readBytes, type InputFile } from '../input-file.js';
import { LineReader } from '../text/line-reader.js';
import { castepCodec } from './castep/index.js';
import { cifCodec } from './cif/index.js';
import { STRUCTURE_FORMATS, type StructureCodec, type StructureFormat } from './codec.js';
import { conquestCodec } from './conquest.js';
import { poscarCodec } from './poscar/index.js';
import { vestaCodec } from './vesta/index.js';
import { xsfCodec } from './xsf/index.js';
import { extendedXyzCodec, xyzCodec } from './xyz/index.js';

/** In the order in which they are asked whether they recognise a file: the surest signature first. */
const CODECS: Readonly<Record<StructureFormat, StructureCodec>> = {
  VESTA: vestaCodec,
  CASTEP_CELL: castepCodec,
  CIF: cifCodec,
  XSF: xsfCodec,
  EXTXYZ: extendedXyzCodec,
  CONQUEST: conquestCodec,
  POSCAR: poscarCodec,
  XYZ: xyzCodec,
};

const CELL_AND_COUNT = /^(?:\s*(?:[-+.\d]\S* ){2}[-+.\d]\S* ?\n){3}\s*(?:\d+\s|$)/;
const HEAD_BYTES = 1 << 16;
const HEAD_LINE_LENGTH = 2000;

export function codecOf(format: StructureFormat): StructureCodec {
  return CODECS[format];
}

/** By extension, else by a name such as `CONTCAR.old`. */
export function formatOfName(path: string): StructureFormat | null {
  const codecs = Object.values(CODECS);
  const codec =
    codecs.find(({ extensions }) => extensions.includes(extname(path).toLowerCase())) ??
    codecs.find(({ names }) => names?.test(basename(path)));
  return codec?.format ?? null;
}

/** By its name in any case, or by one of its extensions: `poscar`, `vasp`, `castep-cell`, `cell`. */
export function formatCalled(word: string): StructureFormat {
  const name = word.toUpperCase().replaceAll('-', '_');
  const format =
    STRUCTURE_FORMATS.find((each) => each === name || each.startsWith(`${name}_`)) ?? formatOfName(`file.${word}`);
  if (!format) throw badInput(`"${word}" is not a structure format. Choose from ${formatChoices()}.`);
  return format;
}

/** That of a file to be written: the one that `word` calls for, else the one that its name tells. */
export function outputFormat(path: string, word?: string): StructureFormat {
  const format = word ? formatCalled(word) : formatOfName(path);
  if (!format) throw badInput(`The name ${path} does not show the format. Give --format: ${formatChoices()}.`);
  return format;
}

export function formatChoices(): string {
  return STRUCTURE_FORMATS.map((format) => format.toLowerCase().replace('_', '-')).join(', ');
}

function headOf(file: InputFile): string {
  const lines = new LineReader(memoryFile(file.name, readBytes(file, 0, HEAD_BYTES)));
  let head = '';
  while (lines.nextLine())
    head += `${lines
      .text()
      .slice(0, HEAD_LINE_LENGTH)
      .replace(/[ \t]+/g, ' ')}\n`;
  return head.replace(/\n(?: ?\n){3,}/g, '\n\n\n');
}

/** By content, else by name, so that a damaged file is refused by the reader that can say why. */
export function formatOfFile(file: InputFile): StructureFormat | null {
  const head = headOf(file);
  const known = Object.values(CODECS).find((codec) => codec.recognises(head, file))?.format;
  if (known) return known;
  const named = formatOfName(file.name);
  // Many other files end in .dat or .in.
  return named === 'CONQUEST' && !CELL_AND_COUNT.test(head) ? null : named;
}

import { basename } from 'node:path';
import { memoryFile, readBytes, type InputFile } from '../input-file.js';
import { LineReader } from '../text/line-reader.js';
import { gridFormatNamed } from './formats.js';

export const XSF_GRID_START = /^\s*(?:BEGIN_)?DATAGRID_?3D_?(.*)/i;
const XSF_KEYWORD = /^\s*(?:CRYSTAL|SLAB|ATOMS|PRIMVEC|BEGIN_BLOCK_DATAGRID\w+)\s*$/i;
const HEAD_BYTES = 4096;

/** A whole number, which may have overflowed, and then `count` decimal ones. */
function rowOf(count: number): string {
  return `\\s*(?:-?\\d+|\\*{5})(?:\\s+[-+]?\\d*\\.\\S+){${count}}`;
}

/** From line 3: the origin, three axes, and an atom. */
const CUBE_HEADER = new RegExp(`^${rowOf(3)}(?: +\\d+)? *(?:\\n${rowOf(3)} *){3}\\n${rowOf(4)}`);

function* linesOf(file: InputFile): Generator<string> {
  for (const reader = new LineReader(file); reader.nextLine();) yield reader.text();
}

function hasDataGrid(file: InputFile): boolean {
  for (const line of linesOf(file)) if (XSF_GRID_START.test(line)) return true;
  return false;
}

/** By its ending, else by its content. Null for a file that holds no grid, as an XSF file may not. */
export function gridFormatOf(file: InputFile): 'CUBE' | 'XSF' | null {
  const named = gridFormatNamed(file.name);
  if (named === 'CUBE') return named;
  const head = [...linesOf(memoryFile(file.name, readBytes(file, 0, HEAD_BYTES)))];
  if (named === 'XSF' || head.some((line) => XSF_KEYWORD.test(line))) return hasDataGrid(file) ? 'XSF' : null;
  return CUBE_HEADER.test(head.slice(2, 7).join('\n')) ? 'CUBE' : null;
}

/** A file's name without its folder and a grid's ending. */
export function stemOf({ name }: InputFile): string {
  return basename(name).replace(/(?<=.)\.(?:cube?|xsf)$/i, '');
}

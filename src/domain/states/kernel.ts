// The inner loop of every density, in WebAssembly SIMD: one state's ψ at the 8 points of a tile.

export const TILE_POINTS = 8;
/** A tile's real parts, then its imaginary parts. */
export const TILE_VALUES = 2 * TILE_POINTS;

/** All arguments are addresses in `memory`. */
export interface Kernel {
  readonly memory: WebAssembly.Memory;
  /** psi = Σⱼ tile j of `table` × the complex number at `coefficients + offsets[j]`, over one or more i32 offsets. */
  readonly combine: (table: number, offsets: number, offsetsEnd: number, coefficients: number, psi: number) => void;
}

type Code = readonly (number | Code)[];

const flat = (code: Code): number[] => code.flatMap((part) => (typeof part === 'number' ? part : flat(part)));
const leb128 = (value: number): Code => (value < 64 ? [value] : [(value & 127) | 128, leb128(value >> 7)]);
const sized = (...code: Code): Code => [leb128(flat(code).length), code];
const name = (text: string): Code => sized(Array.from(text, (letter) => letter.charCodeAt(0)));

const [I32, V128, END] = [0x7f, 0x7b, 0x0b];
const get = (local: number): Code => [0x20, local];
const set = (local: number, value: Code): Code => [value, 0x21, local];
const constant = (value: number): Code => [0x41, leb128(value)];
const addIntegers = (a: Code, b: Code): Code => [a, b, 0x6a];
const isBelow = (a: Code, b: Code): Code => [a, b, 0x49];
const loadInteger = (address: Code): Code => [address, 0x28, 2, 0];
const doWhile = (body: Code, condition: Code): Code => [0x03, 0x40, body, condition, 0x0d, 0, END];

// These work on pairs of doubles.
const load = (address: Code, offset: number): Code => [address, 0xfd, 0x00, 4, leb128(offset)];
const loadTwice = (address: Code, offset: number): Code => [address, 0xfd, 0x0a, 3, leb128(offset)];
const store = (address: Code, offset: number, value: Code): Code => [address, value, 0xfd, 0x0b, 4, leb128(offset)];
const plus = (a: Code, b: Code): Code => [a, b, 0xfd, 0xf0, 1];
const minus = (a: Code, b: Code): Code => [a, b, 0xfd, 0xf1, 1];
const times = (a: Code, b: Code): Code => [a, b, 0xfd, 0xf2, 1];

function combineBody(): Code {
  const [table, offsets, offsetsEnd, coefficients, psi, address, cRe, cIm, re, im, firstSum] = Array(11).keys();
  const pairs = Array.from({ length: TILE_POINTS / 2 }, (_, pair) => ({
    reAt: 16 * pair,
    imAt: 16 * pair + 8 * TILE_POINTS,
    sumRe: firstSum + 2 * pair,
    sumIm: firstSum + 2 * pair + 1,
  }));
  const locals = [2, [1, I32], [4 + 2 * pairs.length, V128]];
  const addOrbital = [
    set(address, addIntegers(get(coefficients), loadInteger(get(offsets)))),
    set(cRe, loadTwice(get(address), 0)),
    set(cIm, loadTwice(get(address), 8)),
    pairs.map(({ reAt, imAt, sumRe, sumIm }) => [
      set(re, load(get(table), reAt)),
      set(im, load(get(table), imAt)),
      set(sumRe, plus(get(sumRe), minus(times(get(re), get(cRe)), times(get(im), get(cIm))))),
      set(sumIm, plus(get(sumIm), plus(times(get(re), get(cIm)), times(get(im), get(cRe))))),
    ]),
    set(table, addIntegers(get(table), constant(8 * TILE_VALUES))),
    set(offsets, addIntegers(get(offsets), constant(4))),
  ];
  const storeSums = pairs.map(({ reAt, imAt, sumRe, sumIm }) => [
    store(get(psi), reAt, get(sumRe)),
    store(get(psi), imAt, get(sumIm)),
  ]);
  return [locals, doWhile(addOrbital, isBelow(get(offsets), get(offsetsEnd))), storeSums, END];
}

function assemble(): WebAssembly.Module {
  const header = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
  const types = [1, sized(1, 0x60, sized(I32, I32, I32, I32, I32), 0)];
  const functions = [3, sized(1, 0)];
  const memories = [5, sized(1, 0, 0)];
  const exports = [7, sized(2, [name('combine'), 0, 0], [name('memory'), 2, 0])];
  const code = [10, sized(1, sized(combineBody()))];
  return new WebAssembly.Module(Uint8Array.from(flat([header, types, functions, memories, exports, code])));
}

const PAGE_BYTES = 1 << 16;
let compiled: WebAssembly.Module | undefined;

/** With a memory of its own, which is freed with it. */
export function createKernel(bytes: number): Kernel {
  const kernel = new WebAssembly.Instance((compiled ??= assemble())).exports as unknown as Kernel;
  kernel.memory.grow(Math.ceil(bytes / PAGE_BYTES));
  return kernel;
}

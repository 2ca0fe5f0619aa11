import type { MoyoHallSymbolEntry } from '@spglib/moyo-wasm';
import type { SiteOperation } from '../../../domain/exchange/site-symmetry.js';
import { matrixOf } from '../../../domain/math/matrix.js';
import { vectorAt } from '../../../domain/math/vector.js';
import { loadMoyo } from '../moyo.js';

/** One of the 530 tabulated settings of the 230 space groups. */
export type Setting = MoyoHallSymbolEntry;

const SETTING_COUNT = 530;

/** The symbols from before the double glide plane e, in the order of each group's settings. */
const FORMER_SYMBOLS: Readonly<Record<number, readonly string[]>> = {
  39: ['Abm2', 'Bma2', 'B2cm', 'C2mb', 'Cm2a', 'Ac2m'],
  41: ['Aba2', 'Bba2', 'B2cb', 'C2cb', 'Cc2a', 'Ac2a'],
  64: ['Cmca', 'Ccmb', 'Abma', 'Acam', 'Bbcm', 'Bmab'],
  67: ['Cmma', 'Cmmb', 'Abmm', 'Acmm', 'Bmcm', 'Bmam'],
  68: ['Ccca', 'Cccb', 'Abaa', 'Acaa', 'Bbcb', 'Bbab'].flatMap((symbol) => [symbol, symbol]),
};

let table: Setting[] | undefined;

function allSettings(): Setting[] {
  return (table ??= Array.from({ length: SETTING_COUNT }, (_, index) => loadMoyo().hall_symbol_entry(index + 1)));
}

function folded(symbol: string): string {
  return symbol.replace(/[\s_()]/g, '').toLowerCase();
}

function symbolsOf({ number, hall_number: hall, hm_short: short, hm_full: full }: Setting): string[] {
  // The table's short symbol of a monoclinic group is that of its standard setting.
  if (number >= 3 && number <= 15) return [full, full.replace(/ 1(?= |$)/g, '')];
  const former = FORMER_SYMBOLS[number]?.[hall - settingsNumbered(number)[0].hall_number];
  return [short, full, ...(former ? [former] : []), ...(number >= 200 ? [short.replace('-3', '3')] : [])];
}

/** The standard setting first. */
export function settingsNumbered(number: number): Setting[] {
  return allSettings().filter((setting) => setting.number === number);
}

/** By a short or full Hermann-Mauguin symbol, however it is spaced. */
export function settingsNamed(symbol: string): Setting[] {
  return allSettings().filter((setting) => symbolsOf(setting).map(folded).includes(folded(symbol)));
}

export function settingsOfHallSymbol(symbol: string): Setting[] {
  const plain = (text: string): string =>
    text
      .trim()
      .replace(/[\s_]+/g, ' ')
      .replaceAll('"', '=')
      .toLowerCase();
  return allSettings().filter(({ hall_symbol: hall }) => plain(hall) === plain(symbol));
}

export function operationsOfSetting({ number, hall_number: value }: Setting): SiteOperation[] {
  const operations = loadMoyo().operations_from_number(number, { type: 'HallNumber', value }, false);
  // Moyo lists a matrix by columns, which are the rows of one that acts on rows.
  return operations.map(({ rotation, translation }) => ({
    rotation: matrixOf((row) => vectorAt(rotation, row)),
    translation,
  }));
}

import { NO_SYMMETRY } from '../../../domain/exchange/operation-group.js';
import { fitsCell, type SiteOperation } from '../../../domain/exchange/site-symmetry.js';
import type { Cell } from '../../../domain/structure/cell.js';
import type { Diagnostics } from '../../diagnostics.js';
import type { CifBlock, Item } from './parse.js';
import {
  operationsOfSetting,
  settingsNamed,
  settingsNumbered,
  settingsOfHallSymbol,
  type Setting,
} from './space-groups.js';

/** A symbol, and after it the origin (1 or S, 2 or Z) or the axes (H, R). */
const SYMBOL_WITH_CHOICE = /^(.+?)(?:\s*:\s*(\S+)|\s*\(origin choice (\d)\)|\s*([SZHR]))$/i;
const ORIGIN_LETTERS: Readonly<Record<string, string>> = { S: '1', Z: '2' };

export function describe({ hm_full: symbol, number, setting }: Setting): string {
  return `${symbol} (number ${number}${setting && `, setting ${setting}`})`;
}

function settingsOfSymbol(text: string): Setting[] {
  const [, symbol = text, ...suffixes] = SYMBOL_WITH_CHOICE.exec(text.trim()) ?? [];
  const suffix = suffixes.find(Boolean)?.toUpperCase() ?? '';
  const choice = ORIGIN_LETTERS[suffix] ?? suffix;
  return settingsNamed(symbol).filter(({ setting }) => setting.toUpperCase().startsWith(choice));
}

function namesOf(block: CifBlock): Record<'hall' | 'symbol' | 'numbered', Item | null> {
  return {
    hall: block.item('_space_group_name_hall', '_symmetry_space_group_name_hall'),
    symbol: block.item('_space_group_name_h-m_alt', '_symmetry_space_group_name_h-m'),
    numbered: block.item('_space_group_it_number', '_symmetry_int_tables_number'),
  };
}

/** Whether the block names no group but P 1. */
export function namesP1(block: CifBlock): boolean {
  return Object.values(namesOf(block)).every((item) => !item || /^P?\s*1$/i.test(item.values[0].trim()));
}

/** For each name that the block gives its group and that is known, the settings that it allows. */
export function settingsOfEachName(block: CifBlock): Setting[][] {
  const { hall, symbol, numbered } = namesOf(block);
  return [
    hall ? settingsOfHallSymbol(hall.values[0]) : [],
    symbol ? settingsOfSymbol(symbol.values[0]) : [],
    numbered ? settingsNumbered(Number(numbered.values[0])) : [],
  ].filter(({ length }) => length > 0);
}

/** All that the block's words allow, the standard one first; null if it names no group. */
function namedSettings(block: CifBlock): Setting[] | null {
  const { hall, symbol, numbered } = namesOf(block);
  if (hall) {
    const settings = settingsOfHallSymbol(hall.values[0]);
    const reason = `the file lists no symmetry operations, and the Hall symbol "${hall.values[0]}" is of no tabulated setting.`;
    return settings.length > 0 ? settings : block.fail(hall.lines[0], reason);
  }
  if (!symbol && !numbered) return null;
  const number = numbered && block.number(numbered, 0);
  const settings = symbol ? settingsOfSymbol(symbol.values[0]) : settingsNumbered(number!);
  if (symbol && settings.length === 0) {
    const reason = `the file lists no symmetry operations, and "${symbol.values[0]}" is no known symbol of a space group.`;
    block.fail(symbol.lines[0], reason);
  }
  if (numbered && settings[0]?.number !== number) {
    block.fail(numbered.lines[0], `${number} is not the number of ${symbol ? symbol.values[0] : 'a space group'}.`);
  }
  const code = block.text('_space_group_it_coordinate_system_code', '_symmetry_space_group_setting')?.toLowerCase();
  const coded = settings.filter(({ setting }) => setting.toLowerCase() === code);
  return coded.length > 0 ? coded : settings;
}

/**
 * The operations of a block that only names its group. The cell tells hexagonal from rhombohedral axes, and the unique
 * axis. Of two origins, `isPlausible` has to rule one out.
 */
export function operationsOfNamedGroup(
  block: CifBlock,
  cell: Cell,
  isPlausible: (operations: SiteOperation[]) => boolean,
  diagnostics: Diagnostics,
): SiteOperation[] {
  const place = { file: block.file };
  const named = namedSettings(block);
  if (!named) {
    diagnostics.warning(
      'ASSUMED_SYMMETRY',
      'The file gives no symmetry, so its sites are taken to be all the atoms.',
      place,
    );
    return [NO_SYMMETRY];
  }
  const fitting = named.filter((setting) => operationsOfSetting(setting).every((each) => fitsCell(each, cell)));
  if (fitting.length === 0) block.fail(null, `the cell does not have the symmetry of ${describe(named[0])}.`);
  let [chosen] = fitting;
  const origins = fitting.filter(({ setting }) => /^[12]/.test(setting)).slice(0, 2);
  if (origins.length === 2 && origins[0].setting[0] !== origins[1].setting[0]) {
    const plausible = origins.filter((setting) => isPlausible(operationsOfSetting(setting)));
    if (plausible.length !== 1) {
      const symbol = chosen.hm_short.replaceAll('_', '');
      const reason = `${symbol} has two choices of origin, and the file lists no operations and does not tell which. Name the group '${symbol} :1' or '${symbol} :2'.`;
      block.fail(null, reason, 'AMBIGUOUS_SYMMETRY');
    }
    [chosen] = plausible;
  }
  if (chosen.number > 1) {
    const message = `The file lists no symmetry operations, so those of ${describe(chosen)} are used.`;
    if (fitting.length === 1) diagnostics.info('ASSUMED_SYMMETRY', message, place);
    else diagnostics.warning('ASSUMED_SYMMETRY', `${message} It does not say which setting it means.`, place);
  }
  return operationsOfSetting(chosen);
}

import type { Species } from '../structure/species.js';
import { rowsOfBlock } from './blocks.js';
import type { Settings } from './settings.js';

const BLOCK = 'DFTplusU';

/**
 * Each row of the DFT+U block starts with the number of a species, so it has to follow that species. One with a new
 * label gets the rows of its element, where the earlier species of that element agree.
 */
export function renumberHubbardRows(
  settings: Settings,
  before: readonly Species[],
  now: readonly Species[],
  notes: string[],
): void {
  const parsed = rowsOfBlock(settings.text(BLOCK));
  if (parsed.length === 0) return;
  const rowsOf = (species: Species): string[] =>
    parsed.filter(([number]) => before[Number(number) - 1] === species).map((words) => words.slice(1).join(' '));
  const rows = now.flatMap(({ label, element, isGhost }, at) => {
    const same = before.find((each) => each.label === label && (each.element ?? element) === element);
    const kin = same ? [same] : before.filter((each) => each.element === element && each.isGhost === isGhost);
    if (new Set(kin.map((each) => rowsOf(each).join())).size === 1)
      return rowsOf(kin[0]).map((row) => `${at + 1} ${row}`);
    notes.push(`${BLOCK} has no row for ${label}, since the run does not give its U.`);
    return [];
  });
  if (
    rows.toSorted().join() ===
    parsed
      .map((words) => words.join(' '))
      .sort()
      .join()
  )
    return;
  if (rows.length === 0) {
    settings.remove(BLOCK, 'DM.DFTplusU');
    notes.push(`Left out ${BLOCK} and DM.DFTplusU: the species that had a U are gone.`);
  } else {
    settings.set(BLOCK, rows.join('\n'));
    notes.push(`The rows of ${BLOCK} are renumbered to follow their species.`);
  }
}

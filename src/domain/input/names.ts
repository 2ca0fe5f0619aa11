import { badInput } from '../errors.js';
import { foldKey } from '../run/parameters.js';
import { freeLabel } from '../structure/operations/species-table.js';
import type { Species } from '../structure/species.js';
import { knownKey } from './keys.js';

/** What Fortran reads as one word, and a folder takes as a name. CONQUEST keeps 30 letters of a label. */
const PLAIN_LABEL = /^[A-Za-z][\w+.-]{0,29}$/;
const PLAIN_FILE_NAME = /^\w[\w+.-]{0,59}$/;

/** Labels that CONQUEST can read and tell apart. A ghost may share the label of the species that it stands for. */
export function inputLabels(species: readonly Species[], notes: string[]): string[] {
  const labels: string[] = [];
  for (const [at, { label, element, isGhost }] of species.entries()) {
    const twin = species.findIndex(
      (other) => other.label === label && other.element === element && other.isGhost !== isGhost,
    );
    if (twin >= 0 && twin < at) {
      labels.push(labels[twin]);
      continue;
    }
    const isPlain = PLAIN_LABEL.test(label) && !knownKey(label);
    const later = species.slice(at + 1).map((other) => other.label);
    const taken = isPlain && !labels.some((each) => foldKey(each) === foldKey(label)) ? [] : [...labels, ...later];
    labels.push(freeLabel(isPlain ? label.slice(0, taken.length > 0 ? 24 : 30) : (element ?? 'X'), taken));
    if (labels[at] !== label) {
      notes.push(
        `The species ${JSON.stringify(label)} is called ${labels[at]}, as CONQUEST could not read its label or tell it from another.`,
      );
    }
  }
  return labels;
}

/** Whether it names a file in the folder itself, and none of those that are always there. */
export function isFreeFileName(name: string): boolean {
  return PLAIN_FILE_NAME.test(name) && !/^(?:Conquest_input|coords\.dat|NOTES\.txt)$/i.test(name);
}

export function requireIonName(name: string): string {
  if (isFreeFileName(name)) return name;
  throw badInput(
    `${JSON.stringify(name.slice(0, 80))} cannot name an ion file. Use up to 60 letters, digits and _+.- with no folder.`,
  );
}

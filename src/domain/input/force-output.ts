import type { Structure } from '../structure/structure.js';
import { knownKey } from './keys.js';
import type { Setting } from './options.js';
import type { Settings } from './settings.js';

const THRESHOLD = 'IO.AtomOutputThreshold';
const EXTENDED_XYZ = 'AtomMove.WriteExtXYZ';

/**
 * The log lists the forces only of fewer atoms than a threshold, and those of a relaxation only from print level 2.
 * Neither key changes the calculation, and the user's own value stays.
 */
export function keepForces(
  settings: Settings,
  { atomCount }: Structure,
  overrides: readonly Setting[],
  notes: string[],
): void {
  const isGiven = (name: string): boolean => overrides.some(({ key }) => knownKey(key)?.name === name);
  if (atomCount >= (settings.number(THRESHOLD) ?? 200)) {
    if (isGiven(THRESHOLD)) notes.push(`The log will have no forces, unless ${THRESHOLD} is over ${atomCount}.`);
    else settings.set(THRESHOLD, atomCount + 1);
  }
  const relaxes = /^(?:cg|sqnm|lbfgs|pulay)/i.test(settings.text('AtomMove.TypeOfRun') ?? '');
  const level = settings.number('IO.Iprint_MD') ?? settings.number('IO.Iprint') ?? 0;
  if (relaxes && level < 2 && settings.text(EXTENDED_XYZ) === null && !isGiven(EXTENDED_XYZ))
    settings.set(EXTENDED_XYZ, true);
}

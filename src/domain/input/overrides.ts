import { badInput, requirePositive } from '../errors.js';
import { canonicalValue, foldKey } from '../run/parameters.js';
import { GRID_POINT_KEYS } from './grid-points.js';
import { FOLDER_KEYS } from './inherit.js';
import { isSpeciesKey, knownKey } from './keys.js';
import { FUNCTIONAL_CODES, type CalculationOptions, type Setting } from './options.js';
import { MESH_KEYS } from './sampling.js';
import { checkedValue, type Settings, type Value } from './settings.js';

const K_LIST_KEYS = ['Diag.KspaceLines', 'Diag.KpointLines', 'Diag.NumKptLines', 'Diag.Kpoints', 'Diag.NumKpts'];

/** For a key, those that would stop it from having any effect. Setting it takes them out, unless the user set them too. */
const RIVALS: Readonly<Record<string, readonly string[]>> = {
  'Grid.GridCutoff': ['Grid.GridSpacing', ...GRID_POINT_KEYS],
  'Grid.GridSpacing': GRID_POINT_KEYS,
  'Diag.KspaceLines': ['Diag.MPMesh'],
  'Diag.Kpoints': ['Diag.MPMesh', 'Diag.KspaceLines'],
  'Spin.Magn': ['Spin.NeUP', 'Spin.NeDN'],
  'Diag.dk': K_LIST_KEYS,
  ...Object.fromEntries(MESH_KEYS.map((key) => [key, ['Diag.dk', ...K_LIST_KEYS]])),
  ...Object.fromEntries(['X', 'Y', 'Z'].map((axis) => [`Diag.MPShift${axis}`, ['Diag.GammaCentred']])),
};

export function meshSettings(mesh: readonly number[]): Setting[] {
  if (mesh.length !== 3 || !mesh.every((count) => Number.isInteger(count) && count >= 1)) {
    throw badInput('`kPoints` must be three whole numbers from 1.');
  }
  return MESH_KEYS.map((key, axis) => ({ key, value: String(mesh[axis]) }));
}

/** The settings for which a value is given. */
export function given(values: Readonly<Record<string, Value | null | undefined>>): Setting[] {
  return Object.entries(values).flatMap(([key, value]) => (value == null ? [] : [{ key, value: String(value) }]));
}

/** All that the user asked for as keys, the named options first. */
export function overridesOf(options: CalculationOptions): Setting[] {
  const { gridCutoffHartree: cutoff, scfTolerance: tolerance, functional, kPoints } = options;
  return [
    ...given({
      'IO.Title': options.title?.replace(/[\s\p{Cc}]+/gu, ' ').trim() || null,
      'Grid.GridCutoff': cutoff == null ? null : requirePositive(cutoff, 'The grid cutoff'),
      'General.FunctionalType': functional && FUNCTIONAL_CODES[functional],
      'minE.SelfConsistent': options.selfConsistent,
      'minE.SCTolerance': tolerance == null ? null : requirePositive(tolerance, 'The SCF tolerance'),
      'Spin.SpinPolarised': options.spinPolarised,
      'Diag.GammaCentred': options.gammaCentred,
    }),
    ...(kPoints ? meshSettings(kPoints) : []),
    ...(options.settings ?? []),
  ];
}

/** For each key that is asked for with more than one value. */
export function repeatedKeyNotes(settings: readonly Setting[]): string[] {
  const values = new Map<string, string>();
  return settings.flatMap(({ key, value }) => {
    const [earlier, now] = [values.get(foldKey(key)), canonicalValue(value ?? '')];
    values.set(foldKey(key), now);
    return (earlier ?? now) === now
      ? []
      : `${knownKey(key)?.name ?? key} is given more than once. The last value counts.`;
  });
}

/** Keys of the species' blocks are left for `planSpecies`. */
export function applyOverrides(settings: Settings, overrides: readonly Setting[]): void {
  const own = new Set(overrides.map(({ key }) => foldKey(key)));
  const isFree = (key: string): boolean => !own.has(foldKey(key));
  for (const override of overrides.filter(({ key }) => !isSpeciesKey(key))) {
    const value = checkedValue(override);
    const key = knownKey(override.key)?.name ?? override.key;
    if (FOLDER_KEYS.includes(key)) throw badInput(`${key} follows from the structure, and cannot be set.`);
    if (value === null) settings.remove(key);
    else settings.set(key, value);
    if (!value || !Object.hasOwn(RIVALS, key)) continue;
    settings.remove(...RIVALS[key].filter(isFree));
    if ([...MESH_KEYS, 'Diag.dk'].includes(key) && isFree('Diag.MPMesh')) settings.set('Diag.MPMesh', true);
  }
}

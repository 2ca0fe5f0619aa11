import { badInput } from '../errors.js';
import { vectorOf } from '../math/vector.js';
import type { Orbital, OrbitalProperty } from './orbital.js';

/** One number that a fit changes. */
export interface Parameter {
  readonly property: OrbitalProperty;
  /** X, Y or Z of a shift or a rotation; the shape of a term of a mix. */
  readonly component: string | null;
  /** Counted from 0. Several, if they share it. */
  readonly orbitals: readonly number[];
}

const USUALLY_VARIED: readonly OrbitalProperty[] = ['AMPLITUDE', 'EFFECTIVE_CHARGE', 'WIDTH'];

const AXES = ['X', 'Y', 'Z'];
const KEYS = {
  AMPLITUDE: 'amplitude',
  EFFECTIVE_CHARGE: 'effectiveCharge',
  WIDTH: 'width',
  SHIFT: 'shift',
  ROTATION: 'rotation',
  COEFFICIENT: 'coefficient',
  PHASE: 'phase',
} as const;

/** A mix is normalised and its overall phase is lost in a density, so its first term that is not 0 is held. */
function componentsOf(orbital: Orbital, property: OrbitalProperty): (string | null)[] {
  if (property === 'SHIFT' || property === 'ROTATION') return AXES;
  if (property === 'COEFFICIENT' || property === 'PHASE') {
    const held = orbital.mix?.find(({ coefficient }) => coefficient !== 0);
    return (orbital.mix ?? []).filter((term) => term !== held).map(({ shape }) => shape);
  }
  return property === 'AMPLITUDE' || orbital[KEYS[property]] != null ? [null] : [];
}

export function parametersOf(
  orbitals: readonly Orbital[],
  vary: readonly OrbitalProperty[] | null | undefined,
  shared: readonly OrbitalProperty[],
): Parameter[] {
  const found = new Map<string, Parameter & { orbitals: number[] }>();
  for (const [index, orbital] of orbitals.entries()) {
    for (const property of new Set(orbital.vary ?? vary ?? USUALLY_VARIED)) {
      const components = componentsOf(orbital, property);
      if (orbital.vary && components.length === 0) throw badInput(`Orbital ${index + 1} has no ${property} to vary.`);
      for (const component of components) {
        const key = [property, component, shared.includes(property) || index].join();
        if (!found.has(key)) found.set(key, { property, component, orbitals: [] });
        found.get(key)!.orbitals.push(index);
      }
    }
  }
  const parameters = [...found.values()];
  if (parameters.some((each) => new Set(each.orbitals.map((index) => isWeight(orbitals[index], each))).size > 1))
    throw badInput('A term of a molecular orbital cannot share its AMPLITUDE with an orbital that is in none.');
  const unused = shared.find((property) => !parameters.some((each) => each.property === property));
  if (unused) throw badInput(`${unused} is shared, but no orbital varies it.`);
  const absent = vary?.find((property) => orbitals.every((orbital) => componentsOf(orbital, property).length === 0));
  if (absent) throw badInput(`No orbital has a ${absent} to vary.`);
  if (parameters.length === 0) throw badInput('Nothing is left to vary.');
  return parameters;
}

/** Such an amplitude is varied as its square root, which reverses the orbital's signs when it goes through 0. */
export function isWeight(orbital: Orbital, { property }: Parameter): boolean {
  return property === 'AMPLITUDE' && orbital.molecularOrbital != null;
}

export function valueIn(orbital: Orbital, parameter: Parameter): number {
  if (isWeight(orbital, parameter)) return Math.sqrt(orbital.amplitude ?? 1);
  const { property, component } = parameter;
  const key = KEYS[property];
  if (key === 'shift' || key === 'rotation') return orbital[key]?.[AXES.indexOf(component!)] ?? 0;
  if (key === 'coefficient' || key === 'phase') return orbital.mix!.find(({ shape }) => shape === component)![key] ?? 0;
  return orbital[key] ?? 1;
}

export function withValue(orbital: Orbital, parameter: Parameter, value: number): Orbital {
  if (isWeight(orbital, parameter))
    return {
      ...orbital,
      amplitude: value * value,
      signs: (orbital.signs ?? [1]).map((sign) => (value < 0 ? -sign : sign)),
    };
  const { property, component } = parameter;
  const key = KEYS[property];
  if (key === 'shift' || key === 'rotation')
    return { ...orbital, [key]: vectorOf((axis) => (AXES[axis] === component ? value : (orbital[key]?.[axis] ?? 0))) };
  if (key === 'coefficient' || key === 'phase')
    return {
      ...orbital,
      mix: orbital.mix!.map((term) => (term.shape === component ? { ...term, [key]: value } : term)),
    };
  return { ...orbital, [key]: value };
}

/** Like `ROTATION Z of orbital 2`. */
export function describeParameter({ property, component, orbitals }: Parameter): string {
  const owners = `orbital${orbitals.length > 1 ? 's' : ''} ${orbitals.map((index) => index + 1).join(', ')}`;
  return `${component ? `${property} ${component}` : property} of ${owners}`;
}

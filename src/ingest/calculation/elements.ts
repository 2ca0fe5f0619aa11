import { elementBySymbol, ELEMENTS, type ChemicalElement } from '../../domain/structure/elements.js';

export interface ElementGuess {
  readonly element: ChemicalElement | null;
  /** Why it may be wrong; null where label and mass agree. */
  readonly doubt: string | null;
}

const OTHER_NAMES: Readonly<Record<string, string>> = {
  aluminum: 'Al',
  aluminium: 'Al',
  cesium: 'Cs',
  caesium: 'Cs',
  sulphur: 'S',
  sulfur: 'S',
  deuterium: 'H',
  tritium: 'H',
  d: 'H',
  t: 'H',
};
const BY_NAME = new Map<string, ChemicalElement | null>([
  ...ELEMENTS.map((element) => [element.name.toLowerCase(), element] as const),
  ...Object.entries(OTHER_NAMES).map(([name, symbol]) => [name, elementBySymbol(symbol)] as const),
]);

/** Masses get rounded, and hydrogen is often made heavy to allow a longer time step. */
export function massFits(element: ChemicalElement, mass: number): boolean {
  if (element.atomicNumber === 1) return mass >= 0.9 && mass <= 3.1;
  return Math.abs(mass - element.mass) <= Math.max(0.6, 0.005 * element.mass);
}

/** The one element whose atomic weight this is, to the digits that people write. */
function elementOfMass(mass: number): ChemicalElement | null {
  const near = ELEMENTS.filter((element) => Math.abs(element.mass - mass) <= 0.06);
  return near.length === 1 ? near[0] : null;
}

/** From a free-text label, such as `Mn_SpinUp`, `MnA_U` or `hydrogen`, and a mass that is not negative. */
export function guessElement(label: string, mass: number | null): ElementGuess {
  const words = label.match(/[a-z]+/gi) ?? [];
  const whole = words.map((word) => elementBySymbol(word) ?? BY_NAME.get(word.toLowerCase()) ?? null);
  const starts = [2, 1].map((length) => elementBySymbol(words[0]?.slice(0, length) ?? ''));
  const cutName =
    label.length === 7 ? ELEMENTS.filter(({ name }) => name.toLowerCase().startsWith(label.toLowerCase())) : [];
  const candidates = [...whole, ...cutName, ...starts].filter((element) => element !== null);
  const gap = (element: ChemicalElement): number => Math.abs(element.mass - (mass ?? 0));
  const [fitting] = candidates
    .filter((element) => mass !== null && massFits(element, mass))
    .sort((a, b) => gap(a) - gap(b));
  if (fitting) return { element: fitting, doubt: null };

  const byMass = mass === null ? null : elementOfMass(mass);
  const named = whole[0] ?? null;
  if (named) {
    const other = byMass ? `, which is that of ${byMass.symbol}` : '';
    const clash = `its label says ${named.symbol}, but its mass is ${mass}${other}`;
    return { element: named, doubt: mass === null ? null : clash };
  }
  if (byMass) return { element: byMass, doubt: `only its mass, ${mass}, says so` };
  return { element: null, doubt: `neither its label nor its mass${mass === null ? '' : `, ${mass},`} names one` };
}

import {
  elementBySymbol,
  ELEMENTS,
  isShortLived,
  massFits,
  type ChemicalElement,
} from '../../domain/structure/elements.js';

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

/** The electrons that a pseudopotential may put in its core: whole shells, or those and the next s shell. */
const CORES = new Set([2, 4, 10, 12, 18, 28, 30, 36, 46, 48, 54, 60, 62, 68, 78, 80, 86]);

/** A fractional valence is that of a made-up atom, and the f elements may have any share of that shell in the core. */
function valenceFits({ atomicNumber }: ChemicalElement, valence: number | null): boolean {
  if (!valence || !Number.isInteger(valence)) return true;
  const core = atomicNumber - valence;
  const hasOpenF = (atomicNumber >= 58 && atomicNumber <= 71) || atomicNumber >= 89;
  return CORES.has(core) || (core === 0 && atomicNumber <= 10) || (hasOpenF && core > 0);
}

/** The one element whose atomic weight this is, to the digits that people write. */
function elementOfMass(mass: number): ChemicalElement | null {
  const near = ELEMENTS.filter((element) => Math.abs(element.mass - mass) <= 0.06);
  return near.length === 1 ? near[0] : null;
}

/** What a label may stand for, and the one element that it spells, if any: `CrU` spells Cr, and `NH` nothing. */
function readLabel(label: string): { candidates: ChemicalElement[]; named: ChemicalElement | null } {
  const words = label.match(/[a-z]+/gi) ?? [];
  const bySymbol = (word: string): ChemicalElement | null => {
    const element = elementBySymbol(word);
    return element && isShortLived(element) && word !== element.symbol ? null : element;
  };
  const whole = words.map((word) => bySymbol(word) ?? BY_NAME.get(word.toLowerCase()) ?? null);
  const starts = [2, 1].map((length) => elementBySymbol(words[0]?.slice(0, length) ?? ''));
  const cutName =
    label.length === 7 ? ELEMENTS.filter(({ name }) => name.toLowerCase().startsWith(label.toLowerCase())) : [];
  return {
    candidates: [...whole, ...cutName, ...starts].filter((element) => element !== null),
    named: whole[0] ?? (/^[A-Z][a-z][A-Z]/.test(label) ? starts[0] : null),
  };
}

/**
 * From a free-text label, such as `Mn_SpinUp`, `MnA_U` or `hydrogen`, a mass that is not negative, and the valence
 * charge. That comes from the ion file, so unlike the other two it cannot be careless.
 */
export function guessElement(label: string, mass: number | null, valence: number | null = null): ElementGuess {
  const { candidates, named } = readLabel(label);
  const gap = (element: ChemicalElement): number => Math.abs(element.mass - (mass ?? 0));
  const fitting = candidates.filter((each) => mass !== null && massFits(each, mass)).sort((a, b) => gap(a) - gap(b));
  const byMass = mass === null ? null : elementOfMass(mass);
  const likely = fitting.length > 0 ? fitting : [named, byMass].filter((each) => each !== null);
  const isOpen = valence && fitting.length === 0 && !(named && label.startsWith(named.symbol));
  const possible = isOpen ? [...likely, ...candidates.filter((each) => !isShortLived(each))] : likely;
  const element = possible.find((each) => valenceFits(each, valence)) ?? likely.at(0) ?? null;
  if (!element)
    return { element, doubt: `neither its label nor its mass${mass === null ? '' : `, ${mass},`} names one` };
  if (!valenceFits(element, valence))
    return { element, doubt: `its valence charge, ${valence}, is not usual for ${element.symbol}` };
  if (fitting.includes(element)) return { element, doubt: null };
  if (element === byMass) return { element, doubt: `only its mass, ${mass}, says so` };
  const other = byMass ? `, which is that of ${byMass.symbol}` : '';
  if (mass !== null) return { element, doubt: `its label says ${element.symbol}, but its mass is ${mass}${other}` };
  return {
    element,
    doubt: label.startsWith(element.symbol) && element === named ? null : 'only its label suggests so',
  };
}

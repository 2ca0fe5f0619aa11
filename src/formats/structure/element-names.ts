import {
  elementByNumber,
  elementBySymbol,
  ELEMENTS,
  isShortLived,
  massFits,
  type ChemicalElement,
} from '../../domain/structure/elements.js';

export interface Named {
  readonly element: ChemicalElement | null;
  readonly mass?: number;
  /** Whether the name may stand for another element. */
  readonly isGuess?: boolean;
  /** What else it may stand for. */
  readonly other?: ChemicalElement;
  /** Why it is read so, where that is not plain. */
  readonly why?: string;
}

/** What a file says of its elements, beside the name in question. */
export interface Evidence {
  /** The symbols of its formula or its list of atom types. */
  readonly stated?: ReadonlySet<string>;
  readonly mass?: number;
  /** Whether its names with two capitals are an element and a suffix, like `OA`. */
  readonly hasSuffixes?: boolean;
}

const ISOTOPE_MASSES: Readonly<Record<string, number>> = { D: 2.01410178, T: 3.01604928 };
const BY_NAME = new Map(ELEMENTS.map((element) => [element.name.toLowerCase(), element]));
const WATER = /^(?:[HD]2O|HOH|WAT|Wat(?:er)?)(?![a-z])/;
/** A light atom, and then its place in a chain (`CA`, `SB`) or its neighbour (`OS`, `HO`). */
const WITH_SUFFIX = /^[CHNOPS][A-HNOPS]/i;

/** By the name alone. */
function readingsOf(name: string): Named {
  if (/^\d+$/.test(name)) return { element: elementByNumber(Number(name)) };
  if (WATER.test(name)) return { element: elementBySymbol('O'), isGuess: true, why: 'the oxygen of water' };
  const [, before, word] = /^([^a-z]*)([a-z]*)/i.exec(name)!;
  if (Object.hasOwn(ISOTOPE_MASSES, word)) return { element: elementBySymbol('H'), mass: ISOTOPE_MASSES[word] };
  const spelt = BY_NAME.get(word.toLowerCase());
  if (spelt) return { element: spelt };
  const [pair, first] = [2, 1].map((length) => elementBySymbol(word.slice(0, length)));
  if (word === 'St') {
    return { element: elementBySymbol('Sn'), isGuess: true, other: first!, why: 'as PostProcessCQ writes tin so' };
  }
  const isWhole = word.length <= 2 && !before;
  if (!pair || pair === first) return { element: first, isGuess: !isWhole || word.length > 1 };
  if (word === pair.symbol) return { element: pair, isGuess: !isWhole || pair.atomicNumber > 103 };
  if (isShortLived(pair)) return { element: first, isGuess: true };
  if (!first) return { element: pair, isGuess: !isWhole || /^[a-z]{2}$/.test(name) };
  if (word.length > 2 && /^.[A-Z]/.test(word) && WITH_SUFFIX.test(word))
    return { element: first, isGuess: true, other: pair };
  // CONQUEST cuts the label "nitrogen" to "ni".
  return { element: pair, isGuess: !isWhole || WITH_SUFFIX.test(word) || /^[a-z]{2}$/.test(name), other: first };
}

/** From a symbol, an atomic number, an element's name, or a decorated symbol: `Na_pv`, `Fe2+`, `O1`, `Ow`. */
export function elementNamed(name: string, evidence: Evidence = {}): Named {
  const { stated, mass } = evidence;
  const named = readingsOf(name);
  const { element, other, isGuess } = named;
  if (!element || !(isGuess || other)) return named;
  const readings = other ? [element, other] : [element];
  const weighed = mass === undefined ? [] : readings.filter((each) => massFits(each, mass));
  const listed = readings.filter(({ symbol }) => stated?.has(symbol));
  const settled = [weighed, listed].find(({ length }) => length === 1);
  if (settled) return { element: settled[0] };
  const isSuffixed = evidence.hasSuffixes && isGuess && /^[A-Z]{2}(?![a-zA-Z])/.test(name);
  return other && isSuffixed ? { element: other, isGuess, other: element } : named;
}

/** Whether names such as `OS` are an element and a suffix. `areLabels` says that they need not be symbols at all. */
export function hasSuffixes(names: readonly string[], areLabels: boolean): boolean {
  const isCapitalSymbol = (name: string): boolean => /^[A-Z]{2}/.test(name) && !elementNamed(name).isGuess;
  const isSuffixed = (name: string): boolean =>
    /^[CHNOPS][A-Z](?![a-z])/.test(name) && elementNamed(name).element?.symbol.length === 1;
  const isMixedCase = (name: string): boolean => /^[A-Z][a-z]/.test(name) && !elementNamed(name).isGuess;
  return !names.some(isCapitalSymbol) && names.some((name) => isSuffixed(name) || (areLabels && isMixedCase(name)));
}

/** Whether the name gives shares of elements, like `0.8Nb + 0.2Zr`, `Fe0.5Ni0.5`, `Nb,Zr` or `Si1/Al1`. */
export function isMixture(name: string): boolean {
  if (name.length > 200 || !/[.,/+]/.test(name) || /[_:]|[a-z]{2}|[^A-Z][a-z]/.test(name)) return false;
  // H0.75 and H.75 are the hydrogen of fractional charge that ends a surface.
  if (/^\(?0?\.\d+\s*[A-Z]|[A-Z][a-z]?0\.\d+(?![\d+-])/.test(name) && !/^H[\d.]+$/.test(name)) return true;
  const parts = name.split(/[,/+]/).map((part) => elementNamed(part.replace(/^[^A-Z]+/, '')).element);
  return new Set(parts.filter(Boolean)).size > 1;
}

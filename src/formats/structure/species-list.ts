import { elementByNumber, elementBySymbol, ELEMENTS, type ChemicalElement } from '../../domain/structure/elements.js';
import { Species, type SpeciesData } from '../../domain/structure/species.js';
import { MOST_SPECIES } from '../conquest/species-block.js';
import type { Diagnostics, Place } from '../diagnostics.js';
import { FormatError } from '../format-error.js';
import { Column } from './reading.js';

const ISOTOPE_MASSES: Readonly<Record<string, number>> = { D: 2.01410178, T: 3.01604928 };

interface Named {
  readonly element: ChemicalElement | null;
  readonly mass?: number;
  /** Whether the name only starts like the element's symbol. */
  readonly isGuess?: boolean;
}

/** From a symbol, an atomic number, an element's name, or a decorated symbol: `Na_pv`, `Fe2+`, `O1`, `Ow`. */
export function elementNamed(name: string): Named {
  if (/^\d+$/.test(name)) return { element: elementByNumber(Number(name)) };
  const word = /^[a-z]*/i.exec(name)![0];
  if (Object.hasOwn(ISOTOPE_MASSES, word)) return { element: elementBySymbol('H'), mass: ISOTOPE_MASSES[word] };
  const element = elementBySymbol(word) ?? ELEMENTS.find((each) => each.name.toLowerCase() === word.toLowerCase());
  // HO1 and CA2 are as likely sites of hydrogen and carbon, and CONQUEST cuts the label "nitrogen" to "ni".
  if (element) return { element, isGuess: /^[CHNO][A-Z]\d|^[a-z]{2}$/.test(name) };
  return { element: elementBySymbol(word.slice(0, 2)) ?? elementBySymbol(word.slice(0, 1)), isGuess: true };
}

/** Numbers species as they first appear, for a file that gives each atom a name. */
export class SpeciesList {
  readonly #species: Species[] = [];
  readonly #indices = new Column();
  readonly #byName = new Map<string, number>();
  readonly #byKind = new Map<string, number>();

  /** `place` is read when a name first appears. `given` settles the species whose names leave doubt. */
  constructor(
    private readonly place: Place,
    private readonly diagnostics: Diagnostics,
    private readonly given?: ReadonlyMap<number, string>,
  ) {}

  get atomCount(): number {
    return this.#indices.length;
  }

  /** Atoms of one element share a species, unless `own` gives them different labels or masses. */
  add(name: string, own?: Partial<Pick<SpeciesData, 'label' | 'mass'>>): void {
    const key = own ? `${name} ${own.label} ${own.mass}` : name;
    let index = this.#byName.get(key);
    if (index === undefined) this.#byName.set(key, (index = this.#indexOf(name, own)));
    this.#indices.push(index);
  }

  finish(): { species: Species[]; speciesIndices: Uint16Array } {
    return { species: this.#species, speciesIndices: new Uint16Array(this.#indices.finish()) };
  }

  #indexOf(name: string, own?: Partial<SpeciesData>): number {
    const number = this.#species.length + 1;
    const named = elementNamed(name);
    const isSure = named.element !== null && !named.isGuess;
    const confirmed = [...(this.given?.values() ?? [])].find((symbol) => symbol === named.element?.symbol);
    const given = isSure ? undefined : (confirmed ?? this.given?.get(number));
    const element = given ?? named.element?.symbol ?? null;
    const label = own?.label ?? (isSure && !named.mass ? element! : named.element ? name.replace(/\d.*/, '') : name);
    const mass = own?.mass ?? named.mass;
    const kind = `${element} ${label} ${mass}`;
    const known = this.#byKind.get(kind);
    if (known !== undefined) return known;
    if (number > MOST_SPECIES) {
      throw new FormatError(this.place.file!, this.place.line ?? null, `there are more than ${MOST_SPECIES} species.`);
    }
    if (!isSure && !given) this.#reportDoubt(name, element, number);
    this.#byKind.set(kind, number - 1);
    return this.#species.push(new Species({ label, element, mass })) - 1;
  }

  #reportDoubt(name: string, element: string | null, number: number): void {
    const wayOut = `Give the element with --species ${number}=SYMBOL.`;
    const quoted = JSON.stringify(name.slice(0, 40));
    const [code, message] = element
      ? ['DOUBTFUL_ELEMENT', `${quoted} is taken to be ${element}. If that is wrong: ${wayOut}`]
      : ['UNKNOWN_ELEMENT', `${quoted} names no element. ${wayOut}`];
    // Each frame of a trajectory meets the same names again.
    if (!this.diagnostics.all.some((each) => each.message === message))
      this.diagnostics.warning(code, message, this.place);
  }
}

/** For a file that only numbers its species: those of the map, and with a warning, ones of no known element. */
export function unnamedSpecies(
  count: number,
  given: ReadonlyMap<number, string> | undefined,
  diagnostics: Diagnostics,
  place: Place,
): Species[] {
  const numbers = Array.from({ length: count }, (_, index) => index + 1);
  const unknown = numbers.filter((number) => !given?.has(number));
  if (unknown.length > 0) {
    const some = unknown.slice(0, 12);
    const message = `The file names no element for species ${some.join(', ')}${some.length < unknown.length ? ' and others' : ''}. Give the elements with --species ${some.map((number) => `${number}=SYMBOL`).join()}.`;
    diagnostics.warning('UNKNOWN_ELEMENT', message, place);
  }
  return numbers.map(
    (number) => new Species({ label: given?.get(number) ?? `X${number}`, element: given?.get(number) ?? null }),
  );
}

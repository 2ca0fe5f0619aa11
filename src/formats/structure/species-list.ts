import { namingLimit } from '../../domain/limit-error.js';
import { elementByNumber, elementBySymbol } from '../../domain/structure/elements.js';
import { Species, type SpeciesData } from '../../domain/structure/species.js';
import { MAX_SPECIES } from '../conquest/species-block.js';
import type { Diagnostics, Place } from '../diagnostics.js';
import { FormatError } from '../format-error.js';
import type { CutLabels } from './codec.js';
import { elementNamed, hasSuffixes, isMixture, type Evidence, type Named } from './element-names.js';
import { Column } from './reading.js';

/** What a row gives beside its name. */
export interface OwnValues extends Partial<Pick<SpeciesData, 'label' | 'mass'>> {
  readonly atomicNumber?: number;
}

/** What a file says of its names as a whole. */
export interface NameContext extends Pick<Evidence, 'stated'> {
  /** Whether they are the labels of sites, which only start with a symbol. */
  readonly areLabels?: boolean;
  /** They count only if every name is one of them. */
  readonly cutLabels?: CutLabels;
}

interface Entry extends OwnValues {
  readonly name: string;
  /** Where it first appears. */
  readonly place: Place;
}

export function partialOccupancy(site: string, occupancy: number | string): string {
  return `${site} has a partial occupancy, ${occupancy}. A calculation needs whole atoms: make an ordered model first.`;
}

/** `symbols` are the elements of the run's species that have this name. */
function asDeclared(named: Named, symbols: readonly string[]): Named {
  const element = elementBySymbol(symbols[0]);
  if (symbols.length > 1)
    return { element, isGuess: true, why: `but the input beside it has ${symbols.join(' and ')} under that name` };
  if (element === named.element) return { element, mass: named.mass };
  return named.element && !named.isGuess
    ? { element, isGuess: true, why: 'as the input beside it has a label that starts so' }
    : { element };
}

/** Numbers species as they first appear, for a file that gives each atom a name. */
export class SpeciesList {
  readonly #entries: Entry[] = [];
  readonly #indices = new Column();
  readonly #byName = new Map<string, number>();
  readonly #species: Species[] = [];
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
  add(name: string, own?: OwnValues): void {
    const key = own ? `${name} ${own.label} ${own.mass} ${own.atomicNumber}` : name;
    let index = this.#byName.get(key);
    if (index === undefined) {
      const { file, line = null } = this.place;
      if (isMixture(name)) {
        throw new FormatError(file!, line, partialOccupancy('this site', JSON.stringify(name)), 'PARTIAL_OCCUPANCY');
      }
      this.#byName.set(key, (index = this.#entries.push({ ...own, name, place: { file, line } }) - 1));
    }
    this.#indices.push(index);
  }

  /** The elements are settled only now, as each name is evidence of how the others are meant. */
  finish({ stated, areLabels = false, cutLabels }: NameContext = {}): {
    species: Species[];
    speciesIndices: Uint16Array;
  } {
    const names = this.#entries.map(({ name }) => name);
    const evidence = { stated, hasSuffixes: hasSuffixes(names, areLabels) };
    const isOfRun = cutLabels && names.every((name) => cutLabels.has(name));
    const targets = this.#entries.map((entry) => {
      const named = this.#elementOf(entry, evidence);
      return this.#indexOf(entry, isOfRun ? asDeclared(named, cutLabels.get(entry.name)!) : named);
    });
    const entries = this.#indices.finish();
    const speciesIndices = new Uint16Array(entries.length);
    for (let atom = 0; atom < entries.length; atom++) speciesIndices[atom] = targets[entries[atom]];
    return { species: this.#species, speciesIndices };
  }

  #elementOf({ name, mass, atomicNumber, place }: Entry, evidence: Evidence): Named {
    const named = elementNamed(name, { ...evidence, mass: mass ?? undefined });
    const element = elementByNumber(atomicNumber ?? 0);
    if (!element) return named;
    if (element === named.element) return { element, mass: named.mass };
    if (named.element && !named.isGuess) {
      const message = `${JSON.stringify(name.slice(0, 40))} has the atomic number ${atomicNumber}, so it is taken to be ${element.symbol}.`;
      this.#warnOnce('DOUBTFUL_ELEMENT', message, place);
    }
    return { element };
  }

  #indexOf(entry: Entry, named: Named): number {
    const { name, place } = entry;
    const number = this.#species.length + 1;
    const isSure = named.element !== null && !named.isGuess;
    const confirmed = [...(this.given?.values() ?? [])].find((symbol) => symbol === named.element?.symbol);
    const numbered = this.given?.get(number);
    const isOther = numbered !== undefined && numbered === named.other?.symbol;
    const given = isSure ? undefined : isOther ? numbered : (confirmed ?? numbered);
    const element = given ?? named.element?.symbol ?? null;
    const stem = (named.element && name.replace(/\d.*/, '')) || name;
    const label = entry.label ?? (isSure && !named.mass ? element! : stem);
    const mass = entry.mass ?? named.mass;
    const kind = `${element} ${label} ${mass}`;
    const known = this.#byKind.get(kind);
    if (known !== undefined) return known;
    if (number > MAX_SPECIES) {
      throw new FormatError(
        place.file!,
        place.line ?? null,
        namingLimit('species', `there are more than ${MAX_SPECIES} species.`),
        'LIMIT_EXCEEDED',
      );
    }
    if (!isSure && !given) this.#reportDoubt(entry, named, number);
    this.#byKind.set(kind, number - 1);
    return this.#species.push(new Species({ label, element, mass })) - 1;
  }

  #reportDoubt({ name, place }: Entry, { element, other, why }: Named, number: number): void {
    const wayOut = `Give the element with --species ${number}=SYMBOL.`;
    const quoted = JSON.stringify(name.slice(0, 40));
    if (!element) return this.#warnOnce('UNKNOWN_ELEMENT', `${quoted} names no element. ${wayOut}`, place);
    const remark = why ? `, ${why}` : other ? `, but it may be ${other.symbol}` : '';
    const message = `${quoted} is taken to be ${element.symbol}${remark}. If that is wrong: ${wayOut}`;
    this.#warnOnce('DOUBTFUL_ELEMENT', message, place);
  }

  /** Each frame of a trajectory meets the same names again. */
  #warnOnce(code: string, message: string, place: Place): void {
    if (!this.diagnostics.all.some((each) => each.message === message)) this.diagnostics.warning(code, message, place);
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

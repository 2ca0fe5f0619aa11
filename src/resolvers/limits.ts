import { badInput } from '../domain/errors.js';

/** Bounds on what one request may ask for. docs/limits.md explains each. */
export const DEFAULT_LIMITS = {
  queryBytes: 8 << 20,
  queryDepth: 20,
  queryAliases: 500,
  queryFields: 3000,
  /** Atoms, grid points and atoms of frames that a request works through. */
  queryCost: 2e10,
  responseFields: 3_000_000,
  responseBytes: 256 << 20,
  /** Runs in one page. */
  pageRuns: 10_000,
  /** Atoms or bonds in one page. */
  pageAtoms: 100_000,
  /** Numbers in one flat list. */
  listValues: 6_000_000,
  /** Atoms of a derived structure. */
  structureAtoms: 10_000_000,
  /** Points of a derived grid, padding included. */
  gridPoints: 512 ** 3,
  /** Of a file served through `File.text`. */
  inlineTextBytes: 8 << 20,
  computeSeconds: 300,
  /** For each token, or each address without one. */
  requestsPerSecond: 500,
  uploadBytes: 20 * 2 ** 30,
  unpackedBytes: 100 * 2 ** 30,
  unpackedEntries: 500_000,
  /** Of the loaded and derived objects that each thread keeps. */
  cacheBytes: 1 << 30,
};

export type Limits = Readonly<typeof DEFAULT_LIMITS>;

const MULTIPLES: Readonly<Record<string, number>> = { '': 1, k: 2 ** 10, m: 2 ** 20, g: 2 ** 30, t: 2 ** 40 };

/** Reads `queryDepth=30,uploadBytes=50G`. */
export function parseLimits(text: string): Partial<Limits> {
  const names = Object.keys(DEFAULT_LIMITS) as (keyof Limits)[];
  const entries = (text.match(/[^\s,]+/g) ?? []).map((entry) => {
    const [, given = entry, digits, multiple = ''] = /^([\w-]+)=([\d.]+(?:e\d+)?)([kmgt]?)$/i.exec(entry) ?? [];
    const name = names.find((known) => known.toLowerCase() === given.replace(/[_-]/g, '').toLowerCase());
    const value = Number(digits) * MULTIPLES[multiple.toLowerCase()];
    if (!name || !(value > 0 && Number.isFinite(value)))
      throw badInput(`"${entry}" sets no limit. Write NAME=NUMBER, with one of: ${names.join(', ')}.`);
    return [name, name.endsWith('Bytes') ? Math.ceil(value) : value];
  });
  return Object.fromEntries(entries) as Partial<Limits>;
}

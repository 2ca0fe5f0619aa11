import { hasStandardOrientation, isLeftHanded, rightHanded } from '../../domain/exchange/cell-parameters.js';
import { NO_SYMMETRY } from '../../domain/exchange/operation-group.js';
import { expandSites, fitsCell, type SiteImage, type SiteOperation } from '../../domain/exchange/site-symmetry.js';
import { applyToAll } from '../../domain/math/matrix.js';
import type { Vector } from '../../domain/math/vector.js';
import { Cell } from '../../domain/structure/cell.js';
import { Structure } from '../../domain/structure/structure.js';
import type { Diagnostics } from '../diagnostics.js';
import { FormatError } from '../format-error.js';
import type { StructureReadOptions } from './codec.js';
import { elementNamed } from './element-names.js';
import { BOHR_PER_ANGSTROM } from './reading.js';
import { partialOccupancy, SpeciesList, type NameContext } from './species-list.js';

/** A row of a CIF or VESTA file, which stands for all its images under the space group. */
export interface Site {
  readonly label: string;
  /** Names the element. */
  readonly type: string;
  readonly fractional: Vector;
  readonly occupancy: number;
  readonly line: number;
}

/** For a molecule, whose sites are Cartesian and in Å. */
export const MOLECULE_CELL = new Cell(
  Cell.orthorhombic(BOHR_PER_ANGSTROM, BOHR_PER_ANGSTROM, BOHR_PER_ANGSTROM).vectors,
  [false, false, false],
);

export interface Crystal extends NameContext {
  readonly file: string;
  readonly cell: Cell;
  readonly sites: readonly Site[];
  readonly operations: readonly SiteOperation[];
}

const OCCUPANCY_TOLERANCE = 1e-3;

function refuseSharedSite(file: string, site: Site, other: Site): void {
  if (elementNamed(site.type).element === elementNamed(other.type).element) return;
  const reason = `the sites ${site.label} and ${other.label} put two elements in one place, so each has a partial occupancy. Make an ordered model first.`;
  throw new FormatError(file, site.line, reason, 'SHARED_SITE');
}

/** The sites as they stand, outside the cell too. */
function sitesAsAtoms({ file, sites, cell }: Crystal): SiteImage[] {
  const byPlace = new Map<number, Site>();
  const isPeriodic = cell.periodic.every(Boolean);
  return sites.map((site, index) => {
    const { fractional } = site;
    const key = fractional.reduce((sum, value) => sum * 1e5 + (Math.round((value - Math.floor(value)) * 1e5) % 1e5), 0);
    const other = isPeriodic && byPlace.get(key);
    if (other) refuseSharedSite(file, site, other);
    else byPlace.set(key, site);
    return { site: index, fractional, operation: NO_SYMMETRY };
  });
}

/** Sites that a file lists and that hold no atom. */
export function reportEmptySites(
  empty: readonly Pick<Site, 'label' | 'line'>[],
  file: string,
  diagnostics: Diagnostics,
): void {
  if (empty.length === 0) return;
  const labels = empty
    .slice(0, 8)
    .map(({ label }) => label)
    .join(', ');
  const more = empty.length > 8 ? ` and ${empty.length - 8} more` : '';
  const message = `Sites with an occupancy of 0, and dummy sites, are left out: ${labels}${more}.`;
  diagnostics.warning('SITES_LEFT_OUT', message, { file, line: empty[0].line });
}

function imagesOf(crystal: Crystal, diagnostics: Diagnostics): SiteImage[] {
  const { file, cell, sites, operations } = crystal;
  if (operations.length === 1) return sitesAsAtoms(crystal);
  if (!operations.every((operation) => fitsCell(operation, cell))) {
    const message = 'The symmetry operations do not keep distances in this cell. Are they of another setting?';
    diagnostics.warning('DOUBTFUL_SYMMETRY', message, { file });
  }
  const { images, repeats } = expandSites(
    cell,
    sites.map(({ fractional }) => fractional),
    operations,
  );
  for (const [site, other] of repeats.map((pair) => pair.map((index) => sites[index]))) {
    refuseSharedSite(file, site, other);
    const message = `The site ${site.label} is an image of ${other.label}, and is counted once.`;
    diagnostics.info('REPEATED_SITE', message, { file, line: site.line });
  }
  return images;
}

/** Every atom, with the site and the operation that each came from. A cell that is open all round is a molecule's. */
export function expandCrystal(
  crystal: Crystal,
  diagnostics: Diagnostics,
  options: StructureReadOptions,
): { structure: Structure; images: SiteImage[] } {
  const { file, cell, sites } = crystal;
  const partial = sites.find(({ occupancy }) => Math.abs(occupancy - 1) > OCCUPANCY_TOLERANCE);
  if (partial) {
    const reason = partialOccupancy(`the site ${partial.label}`, partial.occupancy);
    throw new FormatError(file, partial.line, reason, 'PARTIAL_OCCUPANCY');
  }
  const images = imagesOf(crystal, diagnostics);
  const place = { file, line: 0 };
  const names = new SpeciesList(place, diagnostics, options.species);
  const positions = new Float64Array(3 * images.length);
  for (const [atom, { site, fractional }] of images.entries()) {
    place.line = sites[site].line;
    names.add(sites[site].type);
    positions.set(fractional, 3 * atom);
  }
  applyToAll(positions, cell.vectors, positions);
  return {
    structure: new Structure({ cell: cell.periodic.includes(true) ? cell : null, ...names.finish(crystal), positions }),
    images,
  };
}

/** The chosen one, from 1, of the structures in a file; the first, with a warning, if none is chosen. */
export function choosePhase<T extends { readonly name: string }>(
  phases: readonly T[],
  file: string,
  diagnostics: Diagnostics,
  { phase }: StructureReadOptions,
): T {
  if (phase === undefined && phases.length > 1) {
    const message = `The file holds ${phases.length} phases, and only the first, "${phases[0].name}", is read. \`conquestdb convert --phase N\` takes out another.`;
    diagnostics.warning('SEVERAL_PHASES', message, { file });
  }
  const chosen = phases[(phase ?? 1) - 1];
  if (!chosen) throw new FormatError(file, null, `there is no phase ${phase}: the file holds ${phases.length}.`);
  return chosen;
}

/** A label for each atom in turn, like `Mn1`, `Mn2`, `O1`. */
export function siteLabeller({ species, speciesIndices }: Structure): (atom: number) => string {
  const counts = new Map<string, number>();
  return (atom) => {
    const { symbol } = species[speciesIndices[atom]];
    const count = (counts.get(symbol) ?? 0) + 1;
    counts.set(symbol, count);
    return `${symbol}${count}`.padEnd(7);
  };
}

export function fractionsForParameters(cell: Cell, positions: Float64Array): Float64Array {
  return applyToAll(positions, rightHanded(cell).inverse);
}

/** For the formats that give a cell by its lengths and angles. */
export function orientationNotes({ cell }: Structure): string[] {
  if (!cell || hasStandardOrientation(cell)) return [];
  const turned = 'Only the lengths and angles of the cell are kept, so the structure is turned to put a along x.';
  const reversed = 'The cell is left-handed: its vectors are reversed, so that the structure is not mirrored.';
  return isLeftHanded(cell) ? [turned, reversed] : [turned];
}

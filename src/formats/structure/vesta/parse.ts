import type { SiteOperation } from '../../../domain/exchange/site-symmetry.js';
import { determinant, matrixOf, transpose } from '../../../domain/math/matrix.js';
import type { Vector } from '../../../domain/math/vector.js';
import type { InputFile } from '../../input-file.js';
import { Scanner } from '../../text/scanner.js';
import { cutShort, readVector } from '../reading.js';
import type { Site } from '../sites.js';

export interface Arrow {
  /** Along unit vectors of a, b and c. */
  readonly components: Vector;
  readonly isAxial: boolean;
  /** The numbers of the sites that carry it. */
  readonly sites: number[];
  /** Whether it is put on single images of a site rather than on all. */
  isOnImages: boolean;
  readonly line: number;
}

export interface VestaPhase {
  /** The sites of a molecule are Cartesian, in a cell of 1 Å. */
  readonly isMolecule: boolean;
  readonly line: number;
  name: string;
  groupNumber: number;
  /** In Å and degrees. */
  parameters: { lengths: Vector; angles: Vector } | null;
  readonly operations: SiteOperation[];
  readonly sites: (Site & { readonly number: number })[];
  readonly arrows: Arrow[];
}

function next(scanner: Scanner, section: string): void {
  if (!scanner.nextContentLine()) cutShort(scanner, `the file ends inside ${section}`);
}

/** The number that opens the next row; 0 closes a list. */
function nextNumber(scanner: Scanner, section: string): number {
  next(scanner, section);
  return scanner.integer(`a row of ${section}, or the zeros that end it`);
}

function readOperations(scanner: Scanner, { operations }: VestaPhase): void {
  for (;;) {
    next(scanner, 'SYMOP');
    const translation = readVector(scanner, 'the translation of a symmetry operation');
    if (translation.every((value) => value === -1)) return;
    const rotation = transpose(matrixOf(() => readVector(scanner, 'the rotation of a symmetry operation')));
    if (Math.abs(Math.abs(determinant(rotation)) - 1) > 1e-4) scanner.fail('this is not a symmetry operation.');
    operations.push({ rotation, translation, reversesTime: scanner.hasNumber() && scanner.finite() < 0 });
  }
}

function readSites(scanner: Scanner, { sites }: VestaPhase): void {
  for (let number = nextNumber(scanner, 'STRUC'); number !== 0; number = nextNumber(scanner, 'STRUC')) {
    const [type, label] = [scanner.word('the element'), scanner.word("the site's label")];
    const occupancy = scanner.finite('the occupancy');
    const fractional = readVector(scanner, 'a coordinate');
    sites.push({ number, type, label, occupancy, fractional, line: scanner.line });
    next(scanner, 'STRUC');
    readVector(scanner, "an uncertainty of the site's coordinates");
  }
}

function readArrows(scanner: Scanner, { arrows }: VestaPhase): void {
  while (nextNumber(scanner, 'VECTR') !== 0) {
    const components = readVector(scanner, 'a component of the arrow');
    const isAxial = scanner.hasNumber() && scanner.finite() !== 0;
    const arrow: Arrow = { components, isAxial, sites: [], isOnImages: false, line: scanner.line };
    for (let site = nextNumber(scanner, 'VECTR'); site !== 0; site = nextNumber(scanner, 'VECTR')) {
      arrow.sites.push(site);
      arrow.isOnImages ||= scanner.hasNumber() && scanner.finite() !== 0;
    }
    arrows.push(arrow);
  }
}

const SECTIONS = new Map<string, (scanner: Scanner, phase: VestaPhase) => void>([
  ['SYMOP', readOperations],
  ['STRUC', readSites],
  ['VECTR', readArrows],
  [
    'TITLE',
    (scanner, phase) => {
      next(scanner, 'TITLE');
      if (scanner.text().trim() === 'GROUP') scanner.unreadLine();
      else phase.name = scanner.text().trim();
    },
  ],
  ['GROUP', (scanner, phase) => (phase.groupNumber = nextNumber(scanner, 'GROUP'))],
  [
    'CELLP',
    (scanner, phase) => {
      next(scanner, 'CELLP');
      phase.parameters = { lengths: readVector(scanner, 'a cell length'), angles: readVector(scanner, 'a cell angle') };
    },
  ],
]);

export function parseVesta(file: InputFile): VestaPhase[] {
  const scanner = new Scanner(file);
  const phases: VestaPhase[] = [];
  while (scanner.nextLine()) {
    const keyword = scanner.text().trim();
    if (keyword === 'CRYSTAL' || keyword === 'MOLECULE') {
      const empty = { name: '', groupNumber: 1, parameters: null, operations: [], sites: [], arrows: [] };
      phases.push({ ...empty, isMolecule: keyword === 'MOLECULE', line: scanner.line });
    } else {
      SECTIONS.get(keyword)?.(
        scanner,
        phases.at(-1) ?? scanner.fail(`expected CRYSTAL or MOLECULE before ${keyword}.`),
      );
    }
  }
  return phases;
}

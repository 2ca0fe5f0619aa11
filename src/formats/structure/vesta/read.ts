import { cellFromParameters, unitAxes } from '../../../domain/exchange/cell-parameters.js';
import { momentsOfVectors } from '../../../domain/exchange/moments.js';
import { generatedGroup, NO_SYMMETRY } from '../../../domain/exchange/operation-group.js';
import { vectorOnImage, type SiteImage } from '../../../domain/exchange/site-symmetry.js';
import { apply } from '../../../domain/math/matrix.js';
import { add, scale, vectorAt } from '../../../domain/math/vector.js';
import { Cell } from '../../../domain/structure/cell.js';
import type { Structure, StructureData } from '../../../domain/structure/structure.js';
import { fromUnit } from '../../../domain/units.js';
import type { Diagnostics } from '../../diagnostics.js';
import { FormatError } from '../../format-error.js';
import type { InputFile } from '../../input-file.js';
import type { AtomVector, StructureReadOptions } from '../codec.js';
import { BOHR_PER_ANGSTROM } from '../reading.js';
import { choosePhase, expandCrystal, reportEmptySites } from '../sites.js';
import { parseVesta, type VestaPhase } from './parse.js';
import { ARROW_TITLES } from './write.js';

/** Cartesian, for each atom: the sum of the arrows on its site, turned as its image is. */
function arrowsOnAtoms(
  { arrows, sites }: VestaPhase,
  cell: Cell,
  images: readonly SiteImage[],
  file: string,
): Float64Array {
  const atomsOfSite = new Map<number, number[]>(sites.map(({ number }) => [number, []]));
  for (const [atom, { site }] of images.entries()) atomsOfSite.get(sites[site].number)!.push(atom);
  const vectors = new Float64Array(3 * images.length);
  const axes = unitAxes(cell);
  for (const { components, isAxial, sites: carriers, line } of arrows) {
    const vector = apply(components, axes);
    for (const number of new Set(carriers)) {
      const atoms = atomsOfSite.get(number);
      if (!atoms) throw new FormatError(file, line, `this arrow is put on site ${number}, which STRUC does not have.`);
      for (const atom of atoms) {
        const { operation } = images[atom];
        const turned = operation === NO_SYMMETRY ? vector : vectorOnImage(vector, isAxial, operation, cell);
        vectors.set(add(vectorAt(vectors, atom), turned), 3 * atom);
      }
    }
  }
  return vectors;
}

function interpret(
  vectors: Float64Array,
  meaning: AtomVector | undefined,
  file: string,
  diagnostics: Diagnostics,
): Partial<StructureData> {
  if (meaning === 'FORCES') return { forces: vectors.map((value) => fromUnit(value, 'EV_PER_ANGSTROM')) };
  const spins = momentsOfVectors(vectors);
  if (meaning) return spins;
  const taken = 'The arrows are taken as spin moments, and their lengths as μB.';
  if (spins.moments) diagnostics.info('ASSUMED_VECTORS', taken, { file });
  else {
    const message = `${taken} They are not collinear, so no atom is up or down. They may as well be displacements.`;
    diagnostics.warning('ASSUMED_VECTORS', message, { file });
  }
  return spins;
}

export function readVesta(input: InputFile, diagnostics: Diagnostics, options: StructureReadOptions): Structure {
  const file = input.name;
  const phases = parseVesta(input);
  if (phases.length === 0) throw new FormatError(file, null, 'there is no CRYSTAL or MOLECULE section.');
  const chosen = choosePhase(phases, file, diagnostics, options);
  const phase = { ...chosen, sites: chosen.sites.filter(({ occupancy }) => occupancy !== 0) };
  reportEmptySites(
    chosen.sites.filter(({ occupancy }) => occupancy === 0),
    file,
    diagnostics,
  );
  const { parameters, sites, arrows, line } = phase;
  if (!parameters) throw new FormatError(file, line, 'this phase has no cell (CELLP).');
  if (sites.length === 0) throw new FormatError(file, line, 'this phase has no atoms (STRUC).');
  if (phase.groupNumber > 1 && phase.operations.length < 2) {
    throw new FormatError(
      file,
      line,
      `this phase is of space group ${phase.groupNumber}, but SYMOP lists no symmetry.`,
    );
  }
  const { vectors } = cellFromParameters(scale(parameters.lengths, BOHR_PER_ANGSTROM), parameters.angles);
  const isPeriodic = !phase.isMolecule;
  const cell = new Cell(vectors, [isPeriodic, isPeriodic, isPeriodic]);
  const operations = phase.operations.length > 0 && !phase.isMolecule ? phase.operations : [NO_SYMMETRY];
  if (generatedGroup(operations) !== operations) {
    const message = 'The operations of SYMOP are no group: a product of two is not listed. Atoms may be missing.';
    diagnostics.warning('DOUBTFUL_SYMMETRY', message, { file, line });
  }
  const { structure, images } = expandCrystal({ file, cell, sites, operations }, diagnostics, options);

  const meaning =
    options.vectors ?? (['FORCES', 'SPINS'] as const).find((each) => phase.name.endsWith(ARROW_TITLES[each]));
  if (meaning === 'NONE' || arrows.every((arrow) => arrow.sites.length === 0)) return structure;
  const onImages = operations.length > 1 && arrows.find(({ isOnImages }) => isOnImages);
  if (onImages) {
    const message =
      'The arrows are left out: some are on single images of a site. Remove the symmetry in VESTA to keep them.';
    diagnostics.warning('ARROWS_LEFT_OUT', message, { file, line: onImages.line });
    return structure;
  }
  return structure.with(interpret(arrowsOnAtoms(phase, cell, images, file), meaning, file, diagnostics));
}

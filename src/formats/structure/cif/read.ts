import { UserError } from '../../../domain/errors.js';
import { cellFromParameters, unitAxes } from '../../../domain/exchange/cell-parameters.js';
import { momentsOfVectors } from '../../../domain/exchange/moments.js';
import { NO_SYMMETRY } from '../../../domain/exchange/operation-group.js';
import { vectorOnImage, type SiteImage, type SiteOperation } from '../../../domain/exchange/site-symmetry.js';
import { apply } from '../../../domain/math/matrix.js';
import { vectorOf, type Vector } from '../../../domain/math/vector.js';
import type { Cell } from '../../../domain/structure/cell.js';
import type { Structure } from '../../../domain/structure/structure.js';
import { Diagnostics } from '../../diagnostics.js';
import { FormatError } from '../../format-error.js';
import type { InputFile } from '../../input-file.js';
import type { StructureReadOptions } from '../codec.js';
import { BOHR_PER_ANGSTROM } from '../reading.js';
import { choosePhase, expandCrystal, MOLECULE_CELL, reportEmptySites, type Crystal, type Site } from '../sites.js';
import { contentsClash, lacksHydrogen, statedElements } from './contents.js';
import { checkedOperations, type Trial } from './listed-group.js';
import { operationsOfNamedGroup } from './named-group.js';
import { listedOperations } from './operations.js';
import { parseCif, type CifBlock } from './parse.js';

export const LENGTH_TAGS = ['a', 'b', 'c'].map((axis) => `_cell_length_${axis}`);
export const ANGLE_TAGS = ['alpha', 'beta', 'gamma'].map((angle) => `_cell_angle_${angle}`);

/** Cartesian sites with no cell are a molecule. */
function cellOf(block: CifBlock): Cell {
  if (!block.items.has('_atom_site_fract_x') && !block.item(...LENGTH_TAGS)) return MOLECULE_CELL;
  return cellFromParameters(
    vectorOf((axis) => BOHR_PER_ANGSTROM * block.number(block.require(LENGTH_TAGS[axis]), 0)),
    vectorOf((axis) => block.number(block.require(ANGLE_TAGS[axis]), 0)),
  );
}

/** Empty sites, and dummy ones such as a ring's centre, hold no atom. */
function sitesOf(block: CifBlock, cell: Cell, diagnostics: Diagnostics): Site[] {
  const isFractional = block.items.has('_atom_site_fract_x');
  const axes = ['x', 'y', 'z'].map((axis) => block.require(`_atom_site_${isFractional ? 'fract' : 'cartn'}_${axis}`));
  const types = block.item('_atom_site_type_symbol') ?? block.require('_atom_site_label');
  const [labels, occupancies, flags] = ['label', 'occupancy', 'calc_flag'].map((tag) =>
    block.item(`_atom_site_${tag}`),
  );
  const stray = [...axes, labels, occupancies].find((item) => item && item.values.length !== types.values.length);
  if (stray)
    block.fail(stray.lines[0], `${stray.tag} has ${stray.values.length} values for ${types.values.length} sites.`);
  const empty: Pick<Site, 'label' | 'line'>[] = [];
  const sites = types.values.flatMap((type, row): Site[] => {
    const occupancy = block.number(occupancies, row, 1);
    const label = labels?.values[row] ?? type;
    if (occupancy === 0 || flags?.values[row] === 'dum') {
      empty.push({ label, line: axes[0].lines[row] });
      return [];
    }
    const given = vectorOf((axis) => block.number(axes[axis], row) * (isFractional ? 1 : BOHR_PER_ANGSTROM));
    const fractional = isFractional ? given : cell.toFractional(given);
    return [{ label, type: /^[?.]$/.test(type) ? label : type, fractional, occupancy, line: axes[0].lines[row] }];
  });
  reportEmptySites(empty, block.file, diagnostics);
  return sites.length > 0 ? sites : block.fail(types.lines[0], 'no site is occupied.');
}

/** Those of a magnetic CIF, in μB along the axes; a site that is not listed has none. */
function momentsOf(
  block: CifBlock,
  cell: Cell,
  sites: readonly Site[],
  images: readonly SiteImage[],
): Float64Array | null {
  const labels = block.item('_atom_site_moment_label');
  if (!labels) return null;
  const axes = ['x', 'y', 'z'].map((axis) => block.require(`_atom_site_moment_crystalaxis_${axis}`));
  const known = new Set(block.item('_atom_site_label')?.values);
  const stray = labels.values.findIndex((label) => !known.has(label));
  if (stray >= 0) block.fail(labels.lines[stray], `a moment is given for ${labels.values[stray]}, which is no site.`);
  const byLabel = new Map<string, Vector>(
    labels.values.map((label, row) => [
      label,
      apply(
        vectorOf((axis) => block.number(axes[axis], row)),
        unitAxes(cell),
      ),
    ]),
  );
  const vectors = new Float64Array(3 * images.length);
  for (const [atom, { site, operation }] of images.entries()) {
    const moment = byLabel.get(sites[site].label);
    if (moment) vectors.set(vectorOnImage(moment, true, operation, cell), 3 * atom);
  }
  return vectors;
}

function operationsOf(
  block: CifBlock,
  crystal: Omit<Crystal, 'operations'>,
  diagnostics: Diagnostics,
  options: StructureReadOptions,
): readonly SiteOperation[] {
  const { cell } = crystal;
  if (cell === MOLECULE_CELL) return [NO_SYMMETRY];
  const attempt = (operations: readonly SiteOperation[]): Trial => {
    try {
      const said = new Diagnostics();
      const { structure, images } = expandCrystal({ ...crystal, operations }, said, options);
      const isPlausible = !contentsClash(block, structure, images) && !structure.closeContacts();
      return {
        atomCount: structure.atomCount,
        isPlausible,
        hasRepeats: said.all.some(({ code }) => code === 'REPEATED_SITE'),
      };
    } catch (error) {
      const isShared = error instanceof FormatError && error.diagnosticCode === 'SHARED_SITE';
      const isTooLarge = error instanceof UserError && error.code === 'LIMIT_EXCEEDED';
      if (isShared || isTooLarge) return { atomCount: NaN, isPlausible: false, hasRepeats: false };
      throw error;
    }
  };
  const listed = listedOperations(block);
  return listed
    ? checkedOperations(block, listed, cell, attempt, diagnostics)
    : operationsOfNamedGroup(block, cell, (operations) => attempt(operations).isPlausible, diagnostics);
}

function reportContents(
  block: CifBlock,
  structure: Structure,
  images: readonly SiteImage[],
  diagnostics: Diagnostics,
): void {
  const warn = (message: string): void => diagnostics.warning('DOUBTFUL_CONTENTS', message, { file: block.file });
  const clash = contentsClash(block, structure, images);
  if (clash) warn(`With the symmetry applied, ${clash}. Are sites or operations missing?`);
  if (lacksHydrogen(block, structure)) warn('The file tells of hydrogen atoms that have no site, so they are missing.');
  if (block.item('_cell_wave_vector_x')) warn('The structure is modulated, and only its average is read.');
}

export function readCif(file: InputFile, diagnostics: Diagnostics, options: StructureReadOptions): Structure {
  const blocks = parseCif(file).filter(
    ({ items }) => items.has('_atom_site_fract_x') || items.has('_atom_site_cartn_x'),
  );
  if (blocks.length === 0) throw new FormatError(file.name, null, 'no data block has atoms (_atom_site_fract_x).');
  const block = choosePhase(blocks, file.name, diagnostics, options);
  const cell = cellOf(block);
  const sites = sitesOf(block, cell, diagnostics);
  const areLabels = !block.item('_atom_site_type_symbol');
  const crystal = { file: file.name, cell, sites, stated: statedElements(block), areLabels };
  const operations = operationsOf(block, crystal, diagnostics, options);
  const { structure, images } = expandCrystal({ ...crystal, operations }, diagnostics, options);
  reportContents(block, structure, images, diagnostics);
  const moments = momentsOf(block, cell, sites, images);
  return moments ? structure.with(momentsOfVectors(moments)) : structure;
}

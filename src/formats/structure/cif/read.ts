import { cellFromParameters, unitAxes } from '../../../domain/exchange/cell-parameters.js';
import { momentsOfVectors } from '../../../domain/exchange/moments.js';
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
import { choosePhase, expandCrystal, type Site } from '../sites.js';
import { contentsClash } from './contents.js';
import { operationsOfNamedGroup } from './named-group.js';
import { listedOperations } from './operations.js';
import { parseCif, type CifBlock } from './parse.js';

export const LENGTH_TAGS = ['a', 'b', 'c'].map((axis) => `_cell_length_${axis}`);
export const ANGLE_TAGS = ['alpha', 'beta', 'gamma'].map((angle) => `_cell_angle_${angle}`);

function cellOf(block: CifBlock): Cell {
  return cellFromParameters(
    vectorOf((axis) => BOHR_PER_ANGSTROM * block.number(block.require(LENGTH_TAGS[axis]), 0)),
    vectorOf((axis) => block.number(block.require(ANGLE_TAGS[axis]), 0)),
  );
}

/** Empty sites, and dummy ones such as a ring's centre, hold no atom. */
function sitesOf(block: CifBlock, cell: Cell): Site[] {
  const isFractional = block.items.has('_atom_site_fract_x');
  const axes = ['x', 'y', 'z'].map((axis) => block.require(`_atom_site_${isFractional ? 'fract' : 'cartn'}_${axis}`));
  const types = block.item('_atom_site_type_symbol') ?? block.require('_atom_site_label');
  const [labels, occupancies, flags] = ['label', 'occupancy', 'calc_flag'].map((tag) =>
    block.item(`_atom_site_${tag}`),
  );
  const stray = [...axes, labels, occupancies].find((item) => item && item.values.length !== types.values.length);
  if (stray)
    block.fail(stray.lines[0], `${stray.tag} has ${stray.values.length} values for ${types.values.length} sites.`);
  const sites = types.values.flatMap((type, row): Site[] => {
    const occupancy = block.number(occupancies, row, 1);
    if (occupancy === 0 || flags?.values[row] === 'dum') return [];
    const label = labels?.values[row] ?? type;
    const given = vectorOf((axis) => block.number(axes[axis], row) * (isFractional ? 1 : BOHR_PER_ANGSTROM));
    const fractional = isFractional ? given : cell.toFractional(given);
    return [{ label, type: /^[?.]$/.test(type) ? label : type, fractional, occupancy, line: axes[0].lines[row] }];
  });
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

export function readCif(file: InputFile, diagnostics: Diagnostics, options: StructureReadOptions): Structure {
  const blocks = parseCif(file).filter(
    ({ items }) => items.has('_atom_site_fract_x') || items.has('_atom_site_cartn_x'),
  );
  if (blocks.length === 0) throw new FormatError(file.name, null, 'no data block has atoms (_atom_site_fract_x).');
  const block = choosePhase(blocks, file.name, diagnostics, options);
  const cell = cellOf(block);
  const sites = sitesOf(block, cell);
  const isPlausible = (operations: SiteOperation[]): boolean => {
    try {
      const { structure, images } = expandCrystal(
        { file: file.name, cell, sites, operations },
        new Diagnostics(),
        options,
      );
      return !contentsClash(block, structure, images) && !structure.closeContacts();
    } catch (error) {
      if (error instanceof FormatError && error.diagnosticCode === 'SHARED_SITE') return false;
      throw error;
    }
  };
  const operations = listedOperations(block) ?? operationsOfNamedGroup(block, cell, isPlausible, diagnostics);
  const { structure, images } = expandCrystal({ file: file.name, cell, sites, operations }, diagnostics, options);
  const clash = contentsClash(block, structure, images);
  if (clash) {
    const message = `With the symmetry applied, ${clash}. Are sites or operations missing?`;
    diagnostics.warning('DOUBTFUL_CONTENTS', message, { file: file.name });
  }
  const moments = momentsOf(block, cell, sites, images);
  return moments ? structure.with(momentsOfVectors(moments)) : structure;
}

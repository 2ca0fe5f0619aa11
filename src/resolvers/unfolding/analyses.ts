import { badInput } from '../../domain/errors.js';
import type { Spin } from '../../domain/spectra/spin.js';
import type { State } from '../../domain/states/wavefunctions.js';
import { rangeOfBands } from '../../figures/spectra/bands.js';
import { unfoldedFigure } from '../../figures/spectra/weighted-bands.js';
import { defineFigure, defineSummary } from '../analysis/analysis.js';
import { SPIN_ENUM } from '../analysis/common-parameters.js';
import { ANGSTROM, EV } from '../analysis/measures.js';
import { choice, enumType, integer, number } from '../analysis/parameter-types.js';
import { BANDS_VIEW_PARAMETERS } from '../spectra/parameters.js';
import { notesOfUnfolding, UNFOLDING_SUBJECT, type UnfoldingHandle } from './subject.js';

const OF_UNFOLDING = {
  of: UNFOLDING_SUBJECT,
  group: 'Spectra',
  page: 'Unfolded bands',
  isOffered: ({ kPoints }: UnfoldingHandle) => kPoints.isPath,
};

const STYLE = enumType('UnfoldedStyle', 'How unfolded bands are drawn.', {
  LINES: 'The bands of the primitive cell. Only a perfect crystal has them.',
  MARKERS: 'A marker for each level, with its weight as its area.',
  SPECTRAL_FUNCTION: 'The weights broadened in energy, as colours.',
});

defineFigure({
  ...OF_UNFOLDING,
  name: 'unfolded-bands',
  field: 'figure',
  title: 'Unfolded bands',
  help: 'The bands in the zone of the primitive cell. A perfect crystal is drawn with lines, and any other as a spectral function.',
  parameters: {
    style: choice(STYLE, {
      help: 'How the bands are drawn. Default: lines for a perfect crystal, and a spectral function for any other structure.',
    }),
    sigma: number({
      unit: EV,
      above: 0,
      label: 'Width σ',
      help: "The standard deviation of the spectral function's Gaussians; 0.1 eV if left out.",
    }),
    ...BANDS_VIEW_PARAMETERS,
  },
  draw({ bands, reference, unfolded }, { style, sigma, within, labels }) {
    const frame = { bands, reference, labels, range: rangeOfBands(bands, reference, within ?? {}) };
    return unfoldedFigure(frame, unfolded, style ?? (sigma ? 'SPECTRAL_FUNCTION' : null), sigma ?? null);
  },
});

const AT_K_POINT = {
  isHidden: true,
  parameters: {
    kPoint: integer({ required: true, help: 'From 1.' }),
    spin: choice(SPIN_ENUM, { default: 'UP', help: 'UP or DOWN. Without spin polarisation they are alike.' }),
  },
} as const;

function writtenAt({ wavefunctions }: UnfoldingHandle, { kPoint, spin }: { kPoint: number; spin: Spin }): State[] {
  const isPolarised = wavefunctions.spins.length === 2;
  if (spin === 'DIFFERENCE' || (isPolarised && spin === 'TOTAL')) throw badInput('`spin` has to be UP or DOWN.');
  return wavefunctions.statesAt(kPoint, isPolarised && spin === 'DOWN' ? 1 : 0).filter(({ row }) => row !== null);
}

defineSummary({
  ...OF_UNFOLDING,
  name: 'unfolding',
  title: 'The primitive cell',
  help: 'The primitive cell that the bands are unfolded onto.',
  fields: (f) => ({
    latticeType: f.text({
      label: 'Lattice',
      help: 'As Setyawan and Curtarolo name it, like FCC, HEX or BCT2.',
      of: ({ zone }) => zone.variant,
    }),
    cellCount: f.integer({
      label: 'Primitive cells',
      help: "The number of primitive cells in the run's cell.",
      of: ({ cell }) => cell.cellCount,
    }),
    isPerfect: f.flag({
      label: 'Perfect crystal',
      help: 'Whether those cells are all alike, within 0.02 Å.',
      of: ({ cell }) => cell.isPerfect,
    }),
    primitiveVectors: f.vector({
      unit: ANGSTROM,
      decimals: 4,
      help: 'x, y and z of each standard vector in turn. Fractional k-points are of their reciprocal vectors.',
      of: ({ zone }) => zone.lattice.vectors.flat(),
    }),
    weights: f.column({
      ...AT_K_POINT,
      help: 'The share of each written band that belongs to this k-point of the primitive cell, lowest band first.',
      async of(handle, args, context) {
        const states = writtenAt(handle, args);
        const weights = await context.compute(handle.weights);
        return states.map(({ spin, row }) => weights[spin][row!]);
      },
    }),
    energies: f.column({
      ...AT_K_POINT,
      unit: EV,
      help: 'The energies of the bands of `weights`, measured from the zero of energy.',
      of: (handle, args) => writtenAt(handle, args).map(({ energy }) => energy - handle.bands.reference.energy),
    }),
    bands: f.integerColumn({
      ...AT_K_POINT,
      help: 'The numbers of the bands of `weights`.',
      of: (handle, args) => writtenAt(handle, args).map(({ band }) => band),
    }),
    notes: f.textColumn({ isHidden: true, help: 'What to know before trusting the weights.', of: notesOfUnfolding }),
  }),
});

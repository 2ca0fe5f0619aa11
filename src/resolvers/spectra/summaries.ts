// The fields of a DOS and of a set of bands themselves.

import type { Band } from '../../domain/spectra/band-set.js';
import { bandNotes, gapNotes } from '../../domain/spectra/band-notes.js';
import { zeroNotes, type EnergyReference } from '../../domain/spectra/energy-zero.js';
import { limitExceeded } from '../../domain/limit-error.js';
import { EV_PER_HARTREE } from '../../domain/units.js';
import { defineSummary } from '../analysis/analysis.js';
import { range, SPIN_ENUM } from '../analysis/common-parameters.js';
import { EV } from '../analysis/measures.js';
import { choice, enumType, integers } from '../analysis/parameter-types.js';
import { defineResult, type FieldMakers, type ResultFields } from '../analysis/result.js';
import type { RequestContext } from '../context.js';
import type { Recipe } from '../recipes/recipe.js';
import { bandsWithin } from './bands.js';
import { INTEGRAL_ORIGIN, integratedDos, totalDos } from './dos.js';
import { OF_BANDS, OF_DOS, type DosHandle } from './handles.js';
import { ENERGY_ZERO, PROJECTION_PARAMETERS, spin } from './parameters.js';
import { ORBITAL_RESOLUTION, projectedDos, projectionChoices, type ProjectionChoices } from './projection.js';
import { runNotes } from './stored.js';

/** Fewer terms than this take less time than handing them to a worker would. */
const LIGHT_WORK = 1e6;
const PER_EV = { symbol: 'states/eV', factor: 1 / EV_PER_HARTREE };
const HIDDEN = { isHidden: true } as const;
const NOTES = { ...HIDDEN, help: 'What to know before using its numbers.' };

const DOS_SOURCE = enumType('DosSource', 'Computed from eigenvalues.dat, or read from the DOS files.', [
  'EIGENVALUES',
  'FILES',
]);
const BAND_SOURCE = enumType('BandSource', 'eigenvalues.dat has every band; BandStructure.dat may have only some.', [
  'EIGENVALUES',
  'BAND_STRUCTURE',
]);

const PROJECTIONS = defineResult<ProjectionChoices>({
  name: 'DosProjections',
  help: 'What a DOS can be projected on.',
  fields: (f) => ({
    hasFiles: f.flag({ help: "Whether atoms' DOS files are in use." }),
    hasCoefficients: f.flag({
      help: 'Whether the wavefunction coefficients are used for projections that the files lack.',
    }),
    atoms: f.integerColumn({
      nullable: true,
      help: 'The numbers of the atoms. Null means every atom of the structure.',
    }),
    resolution: f.of(ORBITAL_RESOLUTION)({ help: 'The finest split into orbitals that all these atoms have.' }),
    orbitals: f.textColumn({ help: 'The names that you can give as `orbitals`.' }),
  }),
});

const BAND = defineResult<Band>({
  name: 'Band',
  help: 'The n-th eigenvalue of every k-point. Bands are in order of energy, and so never cross.',
  fields: (f) => ({
    index: f.integer({ help: "From 1, as in CONQUEST's files." }),
    spin: f.of(SPIN_ENUM)({ help: 'TOTAL without spin polarisation.' }),
    energies: f.column({ unit: EV, help: 'At each k-point, from the zero.' }),
  }),
});

function levelFields<H>(
  f: FieldMakers<H>,
  referenceOf: (handle: H) => EnergyReference,
  levelsOf: (handle: H) => readonly number[],
): ResultFields<H> {
  return {
    fermiEnergies: f.vector({
      label: 'Fermi level, absolute',
      unit: EV,
      decimals: 4,
      help: 'The absolute Fermi level of each spin.',
      of: levelsOf,
    }),
    zero: f.of(ENERGY_ZERO)({
      ...HIDDEN,
      help: 'The zero of energy.',
      of: (handle) => referenceOf(handle).zero,
    }),
    zeroEnergy: f.number({
      label: 'Zero, absolute',
      unit: EV,
      decimals: 4,
      help: 'The absolute energy of that zero: add it to get absolute energies.',
      of: (handle) => referenceOf(handle).energy,
    }),
    zeroLabel: f.text({ ...HIDDEN, help: 'For an axis, like `E − E_F`.', of: (handle) => referenceOf(handle).label }),
  };
}

function ofTotal<T>({ dos }: DosHandle, recipe: Recipe<T>, context: RequestContext): Promise<T> {
  return dos.cost < LIGHT_WORK ? context.evaluate(recipe) : context.compute(recipe);
}

defineSummary({
  ...OF_DOS,
  name: 'dos-info',
  title: 'About this DOS',
  help: 'The Fermi level, source and width of the DOS.',
  fields: (f) => ({
    ...levelFields(
      f,
      ({ dos }) => dos.reference,
      ({ dos }) => dos.fermiEnergies,
    ),
    source: f.of(DOS_SOURCE)({ help: 'The source of the total DOS.', of: ({ dos }) => dos.source }),
    sigma: f.number({
      label: 'Width σ',
      unit: EV,
      decimals: 4,
      nullable: true,
      help: "The Gaussians' standard deviation. PostProcessCQ's files do not give it.",
      of: ({ dos }) => dos.sigma,
    }),
    energies: f.column({
      ...HIDDEN,
      unit: EV,
      help: 'The energies, measured from the zero of energy.',
      of: ({ dos }) => dos.energies,
    }),
    isOfPath: f.flag({
      ...HIDDEN,
      help: "Whether it is summed over a path of k-points, and so is not the crystal's DOS.",
      of: ({ dos }) => dos.isOfPath,
    }),
    notes: f.textColumn(NOTES),
    total: f.column({
      ...HIDDEN,
      unit: PER_EV,
      nullable: true,
      help: 'For the whole cell. Null where only projected files exist.',
      parameters: { spin },
      of: (handle, args, context) => ofTotal(handle, totalDos([handle.recipe], args.spin), context),
    }),
    integrated: f.column({
      ...HIDDEN,
      nullable: true,
      help: 'Electrons up to each energy, counted from the lowest eigenvalue. Null if the number of states below the range of a file is unknown.',
      parameters: { spin, from: choice(INTEGRAL_ORIGIN, { default: 'BOTTOM', help: 'Where the integral starts.' }) },
      of: (handle, args, context) => ofTotal(handle, integratedDos([handle.recipe], args), context),
    }),
    projected: f.column({
      ...HIDDEN,
      unit: PER_EV,
      nullable: true,
      help: 'Summed over the chosen atoms; from pDOS files or the wavefunction coefficients. Null with neither, and an error if only some of the atoms have any.',
      parameters: { ...PROJECTION_PARAMETERS, spin },
      of: ({ recipe }, args, context) => context.compute(projectedDos([recipe], args)),
    }),
    projections: f.of(PROJECTIONS)({
      ...HIDDEN,
      nullable: true,
      help: 'The choices that `projected` has; null for none.',
      of: ({ recipe }, _, context) => context.evaluate(projectionChoices([recipe], null)),
    }),
  }),
});

defineSummary({
  ...OF_BANDS,
  name: 'bands-info',
  title: 'About these bands',
  help: 'The Fermi level and source of the bands.',
  isOffered: ({ bands }) => !bands.gap()?.energy,
  fields: (f) => ({
    ...levelFields(
      f,
      ({ reference }) => reference,
      ({ bands }) => bands.fermiEnergies,
    ),
    source: f.of(BAND_SOURCE)({ help: 'The file that the bands come from.', of: ({ bands }) => bands.source }),
    isPath: f.flag({
      label: 'On a path',
      help: 'Whether the k-points are known to lie along lines.',
      of: ({ bands }) => bands.kPoints.isPath,
    }),
    notes: f.textColumn({
      ...NOTES,
      of: ({ run, reference, bands, hasOwnLevel }) => [
        ...runNotes(run),
        ...zeroNotes(reference),
        ...bandNotes(bands, hasOwnLevel),
        ...gapNotes(bands),
      ],
    }),
    bands: f.of(
      BAND,
      'column',
    )({
      ...HIDDEN,
      help: 'Spin up first. Without spin polarisation each band comes once, as TOTAL.',
      parameters: {
        indices: integers({ help: 'The numbers of the bands. Default: all bands.' }),
        spin: choice(SPIN_ENUM, { help: 'Both if left out.' }),
        within: range({
          unit: EV,
          of: 'energy',
          help: 'Only the bands that have a state in this range, measured from the zero of energy.',
        }),
      },
      of(handle, { within, ...chosen }, { limits }) {
        const bands = bandsWithin(handle, { ...chosen, ...within });
        const count = bands.length * handle.bands.kPoints.count;
        if (count > limits.listValues)
          throw limitExceeded(
            'listValues',
            `That is ${count} numbers, and a list may have ${limits.listValues}. Choose fewer bands, or use \`export\`.`,
          );
        const zero = handle.reference.energy;
        return bands.map((band) => ({ ...band, energies: band.energies.map((energy) => energy - zero) }));
      },
    }),
  }),
});

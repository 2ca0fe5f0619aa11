import type { DosMoments } from '../../domain/spectra/dos-moments.js';
import { INTEGRAL_ORIGINS } from '../../domain/spectra/dos-set.js';
import { EV_PER_HARTREE, listToUnit, toUnit } from '../../domain/units.js';
import { inHartree } from '../../resolvers/spectra/arguments.js';
import { integratedDos, totalDos } from '../../resolvers/spectra/dos.js';
import { DosHandle } from '../../resolvers/spectra/handles.js';
import {
  dosMoments,
  projectedDos,
  projectionChoices,
  type ProjectionChoices,
} from '../../resolvers/spectra/projection.js';
import { storedSpectra } from '../../resolvers/spectra/stored.js';
import { builder } from '../builder.js';
import { rangeFromUnit, RangeInput } from '../common.js';
import { FigureType } from '../figure.js';
import { FileType } from '../file.js';
import { RunType } from '../run/run.js';
import { AtomFilterInput, atomFilterOf } from '../structure/inputs.js';
import { curveOf, dosArgs, DosCurveInput, projectionArgs, projectionOf, spinArg, ZERO_FIELDS } from './inputs.js';

const DosSource = builder.enumType('DosSource', {
  values: ['EIGENVALUES', 'FILES'] as const,
  description: 'Computed from eigenvalues.dat, or read from the DOS files.',
});
const IntegralOrigin = builder.enumType('IntegralOrigin', {
  values: INTEGRAL_ORIGINS,
  description: 'Where an integral starts: under the lowest eigenvalue, or at the first energy of the DOS.',
});
const OrbitalResolution = builder.enumType('OrbitalResolution', {
  values: ['ATOM', 'L', 'LM'] as const,
  description: "How finely an atom's DOS is split: not at all, by l, or by l and m.",
});

const DosMomentsType = builder.objectRef<DosMoments>('DosMoments').implement({
  description:
    'Integrals of a DOS over a range. Energies are from its zero; the ratios are null where there are no states.',
  fields: (t) => ({
    min: t.float({ description: 'Where the integrals start.', resolve: ({ min }) => toUnit(min, 'EV') }),
    max: t.float({ description: 'Where they end.', resolve: ({ max }) => toUnit(max, 'EV') }),
    states: t.exposeFloat('states', { description: 'In the range.' }),
    electrons: t.exposeFloat('electrons', { description: 'Those of them under the Fermi level of their own spin.' }),
    filling: t.exposeFloat('filling', { nullable: true, description: '`electrons` over `states`.' }),
    centre: t.float({ nullable: true, description: 'The mean energy.', resolve: ({ centre }) => toUnit(centre, 'EV') }),
    width: t.float({
      nullable: true,
      description: 'The root of the second moment about the centre, the broadening included.',
      resolve: ({ width }) => toUnit(width, 'EV'),
    }),
  }),
});

const DosProjections = builder.objectRef<ProjectionChoices>('DosProjections').implement({
  description: 'What a DOS can be projected on.',
  fields: (t) => ({
    hasFiles: t.exposeBoolean('hasFiles', { description: "Whether atoms' DOS files are in use." }),
    hasCoefficients: t.exposeBoolean('hasCoefficients', {
      description: 'Whether wavefunction coefficients serve where files do not.',
    }),
    atoms: t.exposeIntList('atoms', {
      nullable: true,
      description: 'Their numbers; null for every atom of the structure.',
    }),
    resolution: t.expose('resolution', { type: OrbitalResolution, description: 'The finest that all of them have.' }),
    orbitals: t.exposeStringList('orbitals', { description: 'The names that `orbitals` takes.' }),
  }),
});

function perElectronvolt(curve: Float64Array | null): number[] | null {
  return curve && Array.from(curve, (value) => value / EV_PER_HARTREE);
}

export const DosSetType = builder.objectRef<DosHandle>('DosSet').implement({
  description: 'A density of states, on one list of energies that both spins share.',
  fields: (t) => ({
    source: t.field({ type: DosSource, description: 'Where the total is from.', resolve: ({ dos }) => dos.source }),
    sigma: t.float({
      nullable: true,
      description: "The Gaussians' standard deviation. PostProcessCQ's files do not give it.",
      resolve: ({ dos }) => toUnit(dos.sigma, 'EV'),
    }),
    zero: t.field({ ...ZERO_FIELDS.zero, resolve: ({ dos }) => dos.reference.zero }),
    zeroEnergy: t.float({ ...ZERO_FIELDS.zeroEnergy, resolve: ({ dos }) => toUnit(dos.reference.energy, 'EV') }),
    zeroLabel: t.string({ ...ZERO_FIELDS.zeroLabel, resolve: ({ dos }) => dos.reference.label }),
    energies: t.floatList({ description: 'From the zero.', resolve: ({ dos }) => listToUnit(dos.energies, 'EV') }),
    fermiEnergies: t.floatList({
      description: 'Absolute; one for each spin.',
      resolve: ({ dos }) => listToUnit(dos.fermiEnergies, 'EV'),
    }),
    isOfPath: t.boolean({
      description: "Whether it is summed over a path of k-points, and so is not the crystal's DOS.",
      resolve: ({ dos }) => dos.isOfPath,
    }),
    notes: t.exposeStringList('notes', { description: 'What to know before using its numbers.' }),
    total: t.floatList({
      nullable: true,
      description: 'States per eV in the cell. Null where only projected files exist.',
      args: spinArg,
      resolve: async (handle, { spin }) => perElectronvolt(await handle.derive(totalDos([handle.recipe], spin))),
    }),
    integrated: t.floatList({
      nullable: true,
      description:
        'Electrons up to each energy, counted from the lowest eigenvalue. Null where a file does not tell what lies under it.',
      args: { ...spinArg, from: t.arg({ type: IntegralOrigin, required: true, defaultValue: 'BOTTOM' }) },
      resolve: async (handle, args) => {
        const counts = await handle.derive(integratedDos([handle.recipe], args));
        return counts && Array.from(counts);
      },
    }),
    projected: t.floatList({
      nullable: true,
      description:
        'Summed over the chosen atoms; from pDOS files or the wavefunction coefficients. Null with neither, and an error if only some of the atoms have any.',
      args: { ...projectionArgs, ...spinArg },
      resolve: async ({ recipe }, args, { conquest }) =>
        perElectronvolt(await conquest.compute(projectedDos([recipe], { ...projectionOf(args), spin: args.spin }))),
    }),
    projections: t.field({
      type: DosProjections,
      nullable: true,
      description: 'The choices that `projected` has; null for none.',
      resolve: ({ recipe }, _, { conquest }) => conquest.evaluate(projectionChoices([recipe], null)),
    }),
    moments: t.field({
      type: DosMomentsType,
      nullable: true,
      description: 'The centre, width and filling of a projection, or with none chosen of the total.',
      args: {
        ...projectionArgs,
        ...spinArg,
        within: t.arg({ type: RangeInput, description: 'From the zero; else all energies.' }),
      },
      resolve: ({ recipe }, args, { conquest }) =>
        conquest.compute(
          dosMoments([recipe], { ...projectionOf(args), spin: args.spin, within: rangeFromUnit(args.within, 'EV') }),
        ),
    }),
    figure: t.field({
      type: FigureType,
      description: 'The total. It shows `min` to `max`, or else up to 15 eV under and 10 eV over the Fermi level.',
      args: { integrated: t.arg.boolean({ required: true, defaultValue: false, description: 'Adds the integral.' }) },
      resolve: (handle, { integrated }) => handle.figure(integrated),
    }),
    projectedFigure: t.field({
      type: FigureType,
      description: 'Projections, over the range of `figure`.',
      args: {
        curves: t.arg({ type: [DosCurveInput], description: 'If left out, each shell of each species.' }),
        total: t.arg.boolean({ required: true, defaultValue: false, description: 'Adds the total.' }),
      },
      resolve: (handle, { curves, total }) => handle.projectedFigure(curves?.map(curveOf) ?? [], total),
    }),
    export: t.field({
      type: FileType,
      description:
        "As PostProcessCQ's DOS.dat, in which each spin is shifted by its own Fermi level whatever the zero.",
      args: { from: t.arg({ type: IntegralOrigin, description: 'For the third column; BOTTOM where that is known.' }) },
      resolve: (handle, { from }) => handle.export(from),
    }),
    exportProjected: t.field({
      type: FileType,
      nullable: true,
      description: "As PostProcessCQ's file of one atom, or a tar archive of such files.",
      args: {
        atoms: t.arg({ type: AtomFilterInput, description: 'If left out, all that have a projection.' }),
        resolution: t.arg({ type: OrbitalResolution, description: 'If left out, the finest that they have.' }),
      },
      resolve: (handle, { atoms, resolution }) =>
        handle.exportProjected({ atoms: atoms && atomFilterOf(atoms), resolution }),
    }),
  }),
});

builder.objectFields(RunType, (t) => ({
  hasDos: t.boolean({
    description: 'Whether `dos` gives one, without loading it.',
    resolve: async ({ id }, _, { conquest }) => (await storedSpectra(await conquest.reader(id))).hasDos,
  }),
  dos: t.field({
    type: DosSetType,
    nullable: true,
    description:
      "With `sigma` (a Gaussian's standard deviation) always computed from the eigenvalues. Without it: the run's DOS files if it has any, else computed with a width of 0.1 eV.",
    args: dosArgs,
    resolve: async (run, args, { conquest }) =>
      (await storedSpectra(await conquest.reader(run.id))).hasDos
        ? DosHandle.open(conquest, run, inHartree(args))
        : null,
  }),
}));

import { badInput } from '../../domain/errors.js';
import { INTEGRAL_ORIGINS, type IntegralOrigin } from '../../domain/spectra/dos-set.js';
import { RESOLUTIONS, type Resolution } from '../../domain/spectra/orbitals.js';
import { BAND_AXES, type BandAxis } from '../../formats/spectra/write-spectra.js';
import type { Download } from '../../resolvers/files/download.js';
import type { Figure } from '../../resolvers/files/figure.js';
import { chosenRun } from '../chosen-run.js';
import { oneOf } from '../options.js';
import type { OutputFlags, Outputs, RunOutput } from '../run-output.js';
import {
  addAtomOptions,
  addBandsOptions,
  addCurveOptions,
  addDosOptions,
  addLabelsOption,
  addSigmaOption,
  atomsOf,
  bandsFor,
  curvesOf,
  dosFor,
  rangeOf,
  type AtomFlags,
  type BandsFlags,
  type CurveFlags,
  type DosFlags,
} from '../spectra/options.js';

const dos: RunOutput<Figure, DosFlags & { integrated?: boolean }> = {
  name: 'dos',
  description: 'the density of states',
  options: (command) => void addDosOptions(command).option('--integrated', 'add the integral'),
  make: async (context, run, flags) => (await dosFor(context, run, flags)).figure(flags.integrated ?? false),
};

const pdos: RunOutput<Figure, DosFlags & CurveFlags & { total?: boolean }> = {
  name: 'pdos',
  description: 'the density of states by species and shell, or on chosen atoms and orbitals',
  options: (command) => void addCurveOptions(addDosOptions(command)).option('--total', 'add the total'),
  make: async (context, run, flags) =>
    (await dosFor(context, run, flags)).projectedFigure(curvesOf(flags), flags.total ?? false),
};

const bands: RunOutput<Figure, BandsFlags> = {
  name: 'bands',
  description: 'the band structure',
  options: (command) => void addLabelsOption(addBandsOptions(command)),
  make: async (context, run, flags) =>
    (await bandsFor(context, run, flags)).figure({ ...rangeOf(flags), labels: flags.labels }),
};

const bandsDos: RunOutput<Figure, BandsFlags & CurveFlags & { dosRun?: string; sigma?: number; projected?: boolean }> =
  {
    name: 'bands-dos',
    description: 'the band structure beside a density of states',
    options: (command) =>
      void addCurveOptions(addSigmaOption(addLabelsOption(addBandsOptions(command))))
        .option('--dos-run <run>', 'the run on a mesh to take the DOS, and a metal’s Fermi level, from')
        .option('--projected', 'each shell of each species in place of the total'),
    async make(context, run, flags) {
      const other = flags.dosRun === undefined ? run : await chosenRun(context, flags.dosRun, flags.project);
      const [own, beside] = [await bandsFor(context, run, flags), await dosFor(context, other, { sigma: flags.sigma })];
      const curves = curvesOf(flags);
      return own.figureWithDos(
        beside,
        { ...rangeOf(flags), labels: flags.labels },
        flags.projected || curves.length > 0 ? curves : null,
      );
    },
  };

function requireOwnLayout({ format, output }: OutputFlags, what: string): void {
  if (format !== undefined || /\.(?:csv|svg|png)$/i.test(output ?? ''))
    throw badInput(
      `This is written only in PostProcessCQ's layout. \`conquestdb plot RUN ${what}\` gives CSV, SVG and PNG.`,
    );
}

const dosFile: RunOutput<Download, DosFlags & { from?: IntegralOrigin }> = {
  name: 'dos',
  description: "the density of states, as PostProcessCQ's DOS.dat",
  options: (command) =>
    void addDosOptions(command).option(
      '--from <origin>',
      'of the integral: bottom (the default) or window',
      oneOf(INTEGRAL_ORIGINS),
    ),
  async make(context, run, flags) {
    requireOwnLayout(flags, 'dos');
    return (await dosFor(context, run, flags)).export(flags.from);
  },
};

const pdosFiles: RunOutput<Download, DosFlags & AtomFlags & { resolution?: Resolution }> = {
  name: 'pdos',
  description: "PostProcessCQ's file of one atom's density of states, or a tar archive of several",
  options: (command) =>
    void addAtomOptions(addDosOptions(command)).option(
      '--resolution <kind>',
      'atom, l or lm (default: the finest)',
      oneOf(RESOLUTIONS),
    ),
  async make(context, run, flags) {
    requireOwnLayout(flags, 'pdos');
    return (await dosFor(context, run, flags)).exportProjected({ atoms: atomsOf(flags), resolution: flags.resolution });
  },
};

const bandsFile: RunOutput<Download, BandsFlags & { axis?: BandAxis }> = {
  name: 'bands',
  description: "the bands, as PostProcessCQ's BandStructure.dat",
  options: (command) =>
    void addBandsOptions(command).option(
      '--axis <kind>',
      'index (the default), kx, ky, kz, or k for all three',
      oneOf(BAND_AXES),
    ),
  async make(context, run, flags) {
    requireOwnLayout(flags, 'bands');
    return (await bandsFor(context, run, flags)).export(flags.axis ?? 'INDEX', rangeOf(flags));
  },
};

export const spectraOutputs: Outputs = {
  plots: [dos, pdos, bands, bandsDos],
  exports: [dosFile, pdosFiles, bandsFile],
};

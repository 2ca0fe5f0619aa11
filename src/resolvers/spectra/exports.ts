import { Header } from 'tar/header';
import * as v from 'valibot';
import { badInput, UserError } from '../../domain/errors.js';
import { INTEGRAL_ORIGINS } from '../../domain/spectra/dos-set.js';
import { orbitalsUpTo, type Resolution } from '../../domain/spectra/orbitals.js';
import {
  atomDosFileName,
  BAND_AXES,
  writeAtomDos,
  writeBandStructure,
  writeDos,
} from '../../formats/spectra/write-spectra.js';
import { defineFile } from '../analysis/analysis.js';
import { atomFilter, range } from '../analysis/common-parameters.js';
import { EV } from '../analysis/measures.js';
import { choice, enumType } from '../analysis/parameter-types.js';
import { schemaOf, type Args } from '../analysis/parameter.js';
import { CONTENT } from '../files/content.js';
import { Download } from '../files/download.js';
import { defineOperation, type Kind, type OperationContext } from '../recipes/operation.js';
import { BANDS, bandsWithin } from './bands.js';
import { DOS, INTEGRAL_ORIGIN, type RunDos } from './dos.js';
import { hasTotal, OF_BANDS, OF_DOS } from './handles.js';
import { RANGE } from './parameters.js';
import { hasProjections, ORBITAL_RESOLUTION } from './projection.js';
import { Projector } from './projector.js';

const TAR_BLOCK = 512;
const SHIFT_NOTE = "As in PostProcessCQ's files, energies are in eV from the Fermi level of each spin.";

const dosContent = defineOperation({
  name: 'dos.export',
  inputs: [DOS],
  args: v.picklist(INTEGRAL_ORIGINS),
  output: CONTENT,
  run([{ dos }], from) {
    const pieces = [...writeDos(dos, from)];
    return () => pieces;
  },
});

const bandsContent = defineOperation({
  name: 'bands.export',
  inputs: [BANDS],
  args: v.object({ axis: v.picklist(BAND_AXES), within: RANGE }),
  output: CONTENT,
  run([source], { axis, within }) {
    const wanted = new Set(bandsWithin(source, within).map(({ index }) => index));
    if (wanted.size === 0) throw badInput('No band reaches into that range.');
    return () => writeBandStructure(source.bands, axis, (index) => wanted.has(index));
  },
});

const ATOM_FILES = {
  atoms: atomFilter({ help: 'Default: all atoms that have a projection.' }),
  resolution: choice(ORBITAL_RESOLUTION, {
    help: 'How each file is split into columns. Default: the finest split that all the atoms have.',
  }),
};

/** With no filter, every atom that has a projection; with no resolution, the finest that all of them have. */
async function chooseFiles(
  source: RunDos,
  chosen: Args<typeof ATOM_FILES>,
  context: OperationContext,
): Promise<{ projector: Projector; atoms: number[]; resolution: Resolution }> {
  const projector = await Projector.require(source, context);
  const atoms = chosen.atoms ? await projector.select(chosen.atoms) : projector.atoms;
  const resolution = chosen.resolution ?? projector.detailOf(atoms).resolution;
  const obstacle = projector.coefficients ? null : projector.files?.obstacleTo(atoms, orbitalsUpTo(1, resolution));
  if (obstacle) throw new UserError('NOT_AVAILABLE', obstacle);
  return { projector, atoms, resolution };
}

const atomFilesName = defineOperation({
  name: 'dos.atoms.name',
  inputs: [DOS],
  args: schemaOf(ATOM_FILES),
  output: { name: 'text' } as Kind<string>,
  async run([source], chosen, context) {
    const { atoms, resolution } = await chooseFiles(source, chosen, context);
    return atoms.length === 1 ? atomDosFileName(atoms[0], resolution) : `${source.run.name}-pdos.tar`;
  },
});

/** One atom's file, or an archive of several. */
const atomFilesContent = defineOperation({
  name: 'dos.atoms.export',
  inputs: [DOS],
  args: schemaOf(ATOM_FILES),
  output: CONTENT,
  async run([source], chosen, context) {
    const { projector, atoms, resolution } = await chooseFiles(source, chosen, context);
    const files = async function* (): AsyncGenerator<[number, Buffer], void> {
      for await (const [atom, columns] of projector.columnsOfEach(atoms, resolution)) {
        const whole = columns.map((curves) => source.dos.requireWhole(curves));
        yield [atom, Buffer.from([...writeAtomDos(source.dos, resolution, whole)].join(''), 'latin1')];
      }
    };
    // The first is made now, so that a fault is told before any download starts.
    const started = files();
    const first = (await started.next()).value!;
    if (atoms.length === 1) return () => [first[1]];
    let isStarted = true;
    const all = async function* (): AsyncGenerator<[number, Buffer], void> {
      if (!isStarted) return yield* files();
      isStarted = false;
      yield first;
      yield* started;
    };
    return async function* () {
      for await (const [atom, file] of all()) {
        const header = new Header({
          path: atomDosFileName(atom, resolution),
          type: 'File',
          size: file.length,
          mode: 0o644,
          mtime: source.run.ingestedAt,
        });
        header.encode();
        yield Buffer.concat([header.block!, file, Buffer.alloc(-file.length & (TAR_BLOCK - 1))]);
      }
      yield Buffer.alloc(2 * TAR_BLOCK);
    };
  },
});

defineFile({
  ...OF_DOS,
  name: 'dos',
  field: 'export',
  title: "PostProcessCQ's file",
  help: "The density of states, as PostProcessCQ's DOS.dat. Each spin is shifted by its own Fermi level, whatever the zero.",
  parameters: {
    from: choice(INTEGRAL_ORIGIN, {
      label: 'Integral from',
      help: 'Where the integral starts. Default: at the lowest state, if that state is known.',
    }),
  },
  isOffered: hasTotal,
  download({ handle: { dos, recipe }, args, notes }) {
    const isKnown = dos.source === 'EIGENVALUES' || dos.counts('BOTTOM') !== null;
    const content = dosContent([recipe], args.from ?? (isKnown ? 'BOTTOM' : 'WINDOW'));
    return new Download('DOS.dat', content, [SHIFT_NOTE, ...notes]);
  },
});

defineFile({
  ...OF_DOS,
  name: 'pdos',
  field: 'exportProjected',
  page: 'Projected DOS',
  title: "PostProcessCQ's files",
  help: "PostProcessCQ's file of one atom's density of states, or a tar archive of such files.",
  parameters: ATOM_FILES,
  nullable: true,
  isOffered: hasProjections,
  async download({ handle: { recipe }, args, notes }, context) {
    const name = await context.compute(atomFilesName([recipe], args));
    return new Download(name, atomFilesContent([recipe], args), [SHIFT_NOTE, ...notes]);
  },
});

const BAND_AXIS = enumType(
  'BandAxis',
  "What comes before each energy in BandStructure.dat: the k-point's number, one component in 1/bohr, or all three.",
  BAND_AXES,
);

defineFile({
  ...OF_BANDS,
  name: 'bands',
  field: 'export',
  title: "PostProcessCQ's file",
  help: "The bands, as PostProcessCQ's BandStructure.dat. Each spin is shifted by its own Fermi level, whatever the zero.",
  parameters: {
    axis: choice(BAND_AXIS, { default: 'INDEX', help: 'The column before the energy.' }),
    within: range({
      unit: EV,
      of: 'energy, from the zero',
      help: 'Writes only the bands that have a state in this range. The range is measured from the zero of energy.',
    }),
  },
  download: ({ handle, args: { axis, within }, notes }) =>
    new Download('BandStructure.dat', bandsContent([handle.recipe], { axis, within: within ?? {} }), [
      SHIFT_NOTE,
      ...notes,
    ]),
});

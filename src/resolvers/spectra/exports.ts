import { Header } from 'tar/header';
import * as v from 'valibot';
import { badInput, UserError } from '../../domain/errors.js';
import { INTEGRAL_ORIGINS } from '../../domain/spectra/dos-set.js';
import { orbitalsUpTo, RESOLUTIONS, WHOLE_ATOM, type Resolution } from '../../domain/spectra/orbitals.js';
import type { SpinCurves } from '../../domain/spectra/spin.js';
import {
  atomDosFileName,
  BAND_AXES,
  writeAtomDos,
  writeBandStructure,
  writeDos,
} from '../../formats/spectra/write-spectra.js';
import { CONTENT } from '../files/content.js';
import { defineOperation, type Kind, type OperationContext } from '../recipes/operation.js';
import { ATOM_FILTER } from '../structure/arguments.js';
import { RANGE } from './arguments.js';
import { BANDS, bandsWithin } from './bands.js';
import { DOS, type RunDos } from './dos.js';
import { Projector } from './projector.js';

const TAR_BLOCK = 512;

export const dosContent = defineOperation({
  name: 'dos.export',
  inputs: [DOS],
  args: v.picklist(INTEGRAL_ORIGINS),
  output: CONTENT,
  run([{ dos }], from) {
    const pieces = [...writeDos(dos, from)];
    return () => pieces;
  },
});

export const bandsContent = defineOperation({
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

export const ATOM_FILES = v.object({ atoms: v.nullish(ATOM_FILTER), resolution: v.nullish(v.picklist(RESOLUTIONS)) });

/** With no filter, every atom that has a projection; with no resolution, the finest that all of them have. */
async function chooseFiles(
  source: RunDos,
  choice: v.InferOutput<typeof ATOM_FILES>,
  context: OperationContext,
): Promise<{ projector: Projector; atoms: number[]; resolution: Resolution }> {
  const projector = await Projector.require(source, context);
  const atoms = choice.atoms ? await projector.select(choice.atoms) : projector.atoms;
  const resolution = choice.resolution ?? projector.detailOf(atoms).resolution;
  const obstacle = projector.coefficients ? null : projector.files?.obstacleTo(atoms, orbitalsUpTo(1, resolution));
  if (obstacle) throw new UserError('NOT_AVAILABLE', obstacle);
  return { projector, atoms, resolution };
}

export const atomFilesName = defineOperation({
  name: 'dos.atoms.name',
  inputs: [DOS],
  args: ATOM_FILES,
  output: { name: 'text' } as Kind<string>,
  async run([source], choice, context) {
    const { atoms, resolution } = await chooseFiles(source, choice, context);
    return atoms.length === 1 ? atomDosFileName(atoms[0], resolution) : `${source.run.name}-pdos.tar`;
  },
});

/** One atom's file, or an archive of several. */
export const atomFilesContent = defineOperation({
  name: 'dos.atoms.export',
  inputs: [DOS],
  args: ATOM_FILES,
  output: CONTENT,
  async run([source], choice, context) {
    const { projector, atoms, resolution } = await chooseFiles(source, choice, context);
    const fileOf = async (atom: number): Promise<Buffer> => {
      const columns: SpinCurves[] = [];
      for (const orbital of [WHOLE_ATOM, ...orbitalsUpTo(projector.detailOf([atom]).maxL, resolution)])
        columns.push(source.dos.requireWhole(await projector.sum([atom], [orbital])));
      return Buffer.from([...writeAtomDos(source.dos, resolution, columns)].join(''));
    };
    const first = await fileOf(atoms[0]);
    if (atoms.length === 1) return () => [first];
    return async function* () {
      for (const atom of atoms) {
        const file = atom === atoms[0] ? first : await fileOf(atom);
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

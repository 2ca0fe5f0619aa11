import * as v from 'valibot';
import { writeArchive } from '../../formats/conquest-input/archive.js';
import { phonopyFiles } from '../../formats/phonons/phonopy.js';
import { defineFile } from '../analysis/analysis.js';
import { CONTENT } from '../files/content.js';
import { Download } from '../files/download.js';
import { defineOperation } from '../recipes/operation.js';
import { OF_PHONONS, PHONONS } from './subject.js';

const archiveOf = defineOperation({
  name: 'phonons.phonopy',
  inputs: [PHONONS],
  args: v.null(),
  output: CONTENT,
  run:
    ([phonons]) =>
    () =>
      writeArchive(phonopyFiles(phonons, 'phonopy')),
});

const NOTE = 'The forces are less the residual ones. The sum rule and the Born charges are not in these files.';

defineFile({
  ...OF_PHONONS,
  name: 'phonopy',
  page: 'Dispersion',
  title: 'Files for phonopy',
  help: 'FORCE_SETS, the supercell as POSCAR, and phonopy.conf, as a .tar.gz.',
  download: ({ handle, notes }) => new Download('phonopy.tar.gz', archiveOf([handle.recipe], null), [...notes, NOTE]),
});

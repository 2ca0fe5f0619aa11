import type { Subject } from '../subject.js';
import { readBandStructure } from './band-structure.js';
import { readDosFiles } from './dos.js';
import { readEigenvalues } from './eigenvalues.js';

export const spectraSubject: Subject = {
  async readDatasets(reading) {
    const eigenvalues = readEigenvalues(reading);
    const bands = readBandStructure(reading, eigenvalues === null) ?? eigenvalues;
    return [bands, await readDosFiles(reading, bands)].filter((dataset) => dataset !== null);
  },
};

import { BandSet } from '../../domain/spectra/band-set.js';
import { DosFiles } from '../../domain/spectra/dos-files.js';
import type { Subject } from '../subject.js';
import { readBandStructure } from './band-structure.js';
import { readDosFiles } from './dos.js';
import { readEigenvalues } from './eigenvalues.js';

export const bandsSubject: Subject = {
  kinds: [BandSet.KIND],
  async readDatasets(reading) {
    const eigenvalues = readEigenvalues(reading);
    const bands = readBandStructure(reading, eigenvalues === null) ?? eigenvalues;
    return bands ? [bands] : [];
  },
};

export const dosSubject: Subject = {
  kinds: [DosFiles.KIND],
  async readDatasets(reading, bands) {
    const files = await readDosFiles(reading, bands.find((each) => each instanceof BandSet) ?? null);
    return files ? [files] : [];
  },
};

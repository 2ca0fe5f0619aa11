import { Wavefunctions } from '../../domain/states/wavefunctions.js';
import type { Subject } from '../subject.js';
import { readWavefunctions } from './wavefunctions.js';

export const statesSubject: Subject = {
  kinds: [Wavefunctions.KIND],
  readDatasets: async (reading) => [await readWavefunctions(reading)].filter((dataset) => dataset !== null),
};

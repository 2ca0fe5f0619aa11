import type { Subject } from '../subject.js';
import { readWavefunctions } from './wavefunctions.js';

export const statesSubject: Subject = {
  readDatasets: async (reading) => [await readWavefunctions(reading)].filter((dataset) => dataset !== null),
};

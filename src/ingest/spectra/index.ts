import type { Subject } from '../subject.js';
import { readEigenvalues } from './eigenvalues.js';

export const spectraSubject: Subject = {
  readDatasets: (reading) => Promise.resolve([readEigenvalues(reading)].filter((dataset) => dataset !== null)),
};

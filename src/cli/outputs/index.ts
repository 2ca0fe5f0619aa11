import type { Outputs } from '../run-output.js';
import { comparisonOutputs } from './comparison.js';

const SUBJECTS: readonly Outputs[] = [comparisonOutputs];

export const PLOTS = SUBJECTS.flatMap(({ plots }) => plots ?? []);
export const EXPORTS = SUBJECTS.flatMap(({ exports }) => exports ?? []);

import type { Outputs } from '../run-output.js';
import { comparisonOutputs } from './comparison.js';
import { exchangeOutputs } from './exchange.js';
import { structureOutputs } from './structure.js';

const SUBJECTS: readonly Outputs[] = [exchangeOutputs, structureOutputs, comparisonOutputs];

export const PLOTS = SUBJECTS.flatMap(({ plots }) => plots ?? []);
export const EXPORTS = SUBJECTS.flatMap(({ exports }) => exports ?? []);

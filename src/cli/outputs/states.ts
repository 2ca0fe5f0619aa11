import type { Outputs } from '../run-output.js';

export const statesOutputs: Outputs = {};

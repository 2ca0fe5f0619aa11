import type { Outputs } from '../run-output.js';

export const spectraOutputs: Outputs = {};

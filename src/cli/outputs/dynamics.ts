import type { Outputs } from '../run-output.js';

export const dynamicsOutputs: Outputs = {};

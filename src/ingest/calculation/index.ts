export { readCalculation, reportCloseAtoms, type Calculation, type CalculationOptions } from './calculation.js';
export { isRunFolder } from './run-files.js';
export type { Settings } from './settings.js';
export type { SpeciesIon } from './species.js';

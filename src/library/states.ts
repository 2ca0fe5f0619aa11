export { bandDensities, partialDensity } from '../domain/states/densities.js';
export type { StateChoice } from '../domain/states/selection.js';
export { Stm, type StmSettings } from '../domain/states/stm.js';
export { Wavefunctions, type State } from '../domain/states/wavefunctions.js';
export { weighStates, type OrbitalChoice, type SpinWeights } from '../domain/states/weights.js';

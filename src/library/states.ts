export { bandDensities, partialDensity } from '../domain/states/densities.js';
export type { StateChoice } from '../domain/states/selection.js';
export { Stm, type StmSettings } from '../domain/states/stm.js';
export { Wavefunctions, type State } from '../domain/states/wavefunctions.js';
export { weighStates, type OrbitalChoice, type SpinWeights } from '../domain/states/weights.js';
export { BrillouinZone, type PathLine, type SpecialPoint } from '../domain/brillouin-zone/brillouin-zone.js';
export { primitiveCellOf, type PrimitiveCell, type PrimitiveChoice } from '../domain/unfolding/primitive-cell.js';
export { spectralWeights } from '../domain/unfolding/spectral-weights.js';
export { UnfoldedBands } from '../domain/unfolding/unfolded-bands.js';

export type { Correlation, MsdOptions, VacfOptions } from '../domain/dynamics/atom-correlations.js';
export { diffusionOf, type Diffusion } from '../domain/dynamics/diffusion.js';
export { averageHeatFlux, type HeatFluxCorrelation } from '../domain/dynamics/heat-flux.js';
export type { MdQuantity } from '../domain/dynamics/quantities.js';
export { rdfOf, type Rdf, type RdfOptions } from '../domain/dynamics/rdf.js';
export { Series, type SeriesSummary } from '../domain/dynamics/series.js';
export type { VibrationalSpectrum } from '../domain/dynamics/spectrum.js';
export type { Window } from '../domain/dynamics/step-table.js';
export { Trajectory, type HeatFluxOptions, type SpectrumOptions } from '../domain/dynamics/trajectory.js';

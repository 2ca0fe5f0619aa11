// The library: the domain classes and the readers. It needs no database. Values are in bohr, Ha, fs and radians.

export * from './library/runs.js';
export * from './library/structures.js';
export * from './library/comparison.js';
export * from './library/dynamics.js';
export * from './library/exchange.js';
export * from './library/fourier.js';
export * from './library/grid.js';
export * from './library/phonons.js';
export * from './library/spectra.js';
export * from './library/states.js';

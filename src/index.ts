// The library: the domain classes and the readers. It needs no database. Values are in bohr, Ha, fs and radians.

export * from './library/runs.js';
export * from './library/structures.js';

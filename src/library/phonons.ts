export type { BornCharge } from '../domain/phonons/born-charges.js';
export { dispersionOf, type Dispersion } from '../domain/phonons/dispersion.js';
export { recogniseDisplacements, type DisplacementSet, type ForceRun } from '../domain/phonons/displacement-set.js';
export { phononDos, type PhononDos } from '../domain/phonons/dos.js';
export { meshModes, type MeshModes } from '../domain/phonons/mesh.js';
export { phononNotes } from '../domain/phonons/notes.js';
export { Phonons, type PhononOptions } from '../domain/phonons/phonons.js';
export { thermalProperties, type ThermalProperties } from '../domain/phonons/thermal.js';
export { FREQUENCY_UNITS, type FrequencyUnit } from '../domain/phonons/units.js';

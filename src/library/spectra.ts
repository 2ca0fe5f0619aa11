export type { BandEdge, BandGap } from '../domain/spectra/band-gap.js';
export { BandSet, type Band, type BandChoice } from '../domain/spectra/band-set.js';
export { ComputedDos } from '../domain/spectra/computed-dos.js';
export { DosFiles } from '../domain/spectra/dos-files.js';
export { momentsOf as dosMoments, type DosMoments } from '../domain/spectra/dos-moments.js';
export { DosSet, type DosRequest, type IntegralOrigin } from '../domain/spectra/dos-set.js';
export { effectiveMasses, type EffectiveMass, type MassRequest } from '../domain/spectra/effective-mass.js';
export type { ElectronicState } from '../domain/spectra/electronic-state.js';
export type { EnergyReference, EnergyZero } from '../domain/spectra/energy-zero.js';
export type { KPoint } from '../domain/spectra/k-points.js';
export {
  chosenOrbitals,
  type Orbital as DosOrbital,
  type OrbitalChoice as DosOrbitalChoice,
} from '../domain/spectra/orbitals.js';
export { TabulatedDos } from '../domain/spectra/tabulated-dos.js';
export { parseBandStructure, type BandStructureFile } from '../formats/spectra/band-structure.js';
export { parseDos, type DosFile } from '../formats/spectra/dos.js';
export { parseEigenvalues, type EigenvaluesFile } from '../formats/spectra/eigenvalues.js';
export { writeAtomDos, writeBandStructure, writeDos } from '../formats/spectra/write-spectra.js';

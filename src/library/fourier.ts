export {
  FourierTransform,
  type FourierCurve,
  type FourierOptions,
  type FourierPlane,
  type StructureFactor,
} from '../domain/fourier/fourier-transform.js';
export type { FourierNormalisation, FourierQuantity, FourierReading } from '../domain/fourier/quantities.js';
export { fastLength, fft, fft3d, inverseFft, realFft3d } from '../domain/math/fft/index.js';
export { fitOrbitals, type FitOptions, type FittedParameter, type OrbitalFit } from '../domain/models/fit.js';
export { OrbitalModel, type OrbitalModelData } from '../domain/models/orbital-model.js';
export type { ModelKind, Orbital, OrbitalProperty, OrbitalShape, OrbitalTerm } from '../domain/models/orbital.js';

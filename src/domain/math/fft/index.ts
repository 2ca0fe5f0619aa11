// Discrete Fourier transforms of any size, with NumPy's signs and factors.

export { fft, inverseFft } from './line.js';
export { fastLength } from './plan.js';
export { withRealFft3d, type Planes } from './parallel.js';
export { realFft3d } from './real-volume.js';
export { fft3d } from './volume.js';

// Discrete Fourier transforms of any size, with NumPy's signs and factors.

export { fft, inverseFft } from './line.js';
export { fastLength } from './plan.js';
export { fft3d, realFft3d } from './volume.js';

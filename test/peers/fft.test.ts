import { expect, it } from 'vitest';
import { fft3d, realFft3d } from '../../src/domain/math/fft/index.js';
import { python } from '../support/python.js';

it.each([
  { shape: [15, 16, 18], padded: [15, 16, 18] },
  { shape: [37, 7, 53], padded: [37, 22, 59] },
] as const)("equals SciPy's FFT of $shape, padded to $padded", ({ shape, padded }) => {
  const count = shape[0] * shape[1] * shape[2];
  const values = Float64Array.from({ length: 2 * count }, (_, at) => Math.sin(at * at));
  const expected = python(
    `
import numpy, scipy.fft
values = numpy.array(data['values'])
real = scipy.fft.rfftn(values[:len(values) // 2].reshape(data['shape']), data['padded'])
whole = scipy.fft.fftn(values.view(complex).reshape(data['shape']))
result = [each.ravel().view(float) for each in (real, whole)]`,
    { values: Array.from(values), shape, padded },
  );
  const used = new Float64Array(expected[0].length).fill(NaN);
  const real = realFft3d(values.subarray(0, count), shape, padded, undefined, used);
  fft3d(values, shape);
  for (const [which, ours] of [real, values].entries())
    expect(ours.reduce((most, value, at) => Math.max(most, Math.abs(value - expected[which][at])), 0)).toBeLessThan(
      1e-10,
    );
});

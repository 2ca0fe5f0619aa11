import { requireSame, timeNode, timePython } from '../support/measure.mjs';

const SHAPES = [
  [192, 192, 192],
  [150, 160, 180],
  [127, 131, 137],
];

async function realTransform(dist, { shape, reuses }) {
  const { realFft3d } = await import(`${dist}domain/math/fft/index.js`);
  const values = new Float64Array(shape[0] * shape[1] * shape[2]).map((_, at) => Math.sin((at % 10007) ** 2));
  const target = reuses ? realFft3d(values, shape) : undefined;
  return () => {
    const result = realFft3d(values, shape, shape, target);
    return [0, 2, 24690, result.length - 2].map((at) => [result[at], result[at + 1]]);
  };
}

export default function* fft() {
  for (const shape of SHAPES) {
    const peer = timePython(
      `
import numpy, scipy.fft
values = numpy.sin((numpy.arange(numpy.prod(data)) % 10007) ** 2).reshape(data)
def work():
    return [[z.real, z.imag] for z in scipy.fft.rfftn(values).ravel()[[0, 1, 12345, -1]]]`,
      shape,
      11,
    );
    // NumPy asks Linux for huge pages, which Node cannot, so new memory costs the two very different times.
    for (const reuses of [false, true]) {
      const ours = timeNode(realTransform, { shape, reuses }, 11);
      requireSame(ours.answer, peer.answer, 1e-8);
      const name = `FFT of a real ${shape.join(' × ')} grid, into ${reuses ? 'a used' : 'a new'} array`;
      yield { name, ours, peerName: '`scipy.fft.rfftn`', peer };
    }
  }
}

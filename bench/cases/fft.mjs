import { inTurns, requireSame, timeNode, timePython } from '../support/measure.mjs';

const SHAPES = [
  [192, 192, 192],
  [150, 160, 180],
  [127, 131, 137],
];
const VALUES = `
import numpy, scipy.fft
values = numpy.sin((numpy.arange(numpy.prod(data['shape'])) % 10007) ** 2).reshape(data['shape'])`;
const REFLECTIONS = Array.from({ length: 1000 }, (_, at) => [at % 21, at % 19, at % 17]);

async function transform(dist, { shape, hkl }) {
  const { Cell, ChargeGrid, FourierTransform, realFft3d } = await import(`${dist}index.js`);
  const real = new Float64Array(shape[0] * shape[1] * shape[2]).map((_, at) => Math.sin((at % 10007) ** 2));
  const grid = new ChargeGrid({ name: 'noise', shape, cell: Cell.orthorhombic(...shape), real });
  return async () => {
    if (hkl) return (await (await FourierTransform.of(grid)).structureFactors(hkl)).map(({ re, im }) => [re, im]);
    const result = realFft3d(real, shape);
    return [0, 2, 24690, result.length - 2].map((at) => [result[at], result[at + 1]]);
  };
}

function row(name, data, picked) {
  const work = `def work():\n    return [[z.real, z.imag] for z in scipy.fft.rfftn(values)${picked}]`;
  const { ours, two, peer } = inTurns({
    peer: () => timePython(`${VALUES}\n${work}`, data, 7),
    ours: () => timeNode(transform, data, 7),
    two: () => timeNode(transform, data, 7, 2),
  });
  requireSame(ours.answer, peer.answer, 1e-8);
  return { name: `${name} of a real ${data.shape.join(' × ')} grid`, ours, two, peerName: '`scipy.fft.rfftn`', peer };
}

export default function* fft() {
  // NumPy asks Linux for huge pages, which Node does not, so the new memory of a whole transform costs ours more.
  for (const shape of SHAPES) yield row('The whole FFT', { shape }, '.ravel()[[0, 1, 12345, -1]]');
  yield row('1000 structure factors', { shape: SHAPES[0], hkl: REFLECTIONS }, "[tuple(numpy.transpose(data['hkl']))]");
}

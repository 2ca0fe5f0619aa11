import { inTurns, requireSame, timeNode, timePython } from '../support/measure.mjs';

const SHAPES = [
  [192, 192, 192],
  [150, 160, 180],
  [127, 131, 137],
];
const VALUES = `
import numpy, scipy.fft
values = numpy.sin((numpy.arange(numpy.prod(data['shape'])) % 10007) ** 2).reshape(data['shape'])`;
const REPEATS = 15;
const REFLECTIONS = Array.from({ length: 1000 }, (_, at) => [at % 21, at % 19, at % 17]);

async function transform(dist, { shape, hkl, threads, isFresh }) {
  const { Cell, ChargeGrid, FourierTransform, realFft3d, useThreads } = await import(`${dist}index.js`);
  const { withRealFft3d } = await import(`${dist}domain/math/fft/index.js`);
  useThreads(threads);
  const real = new Float64Array(shape[0] * shape[1] * shape[2]).map((_, at) => Math.sin((at % 10007) ** 2));
  const grid = new ChargeGrid({ name: 'noise', shape, cell: Cell.orthorhombic(...shape), real });
  const pick = (result) =>
    Array.from({ length: Math.ceil(result.length / 2 / 9973) }, (_, at) =>
      [0, 1].map((part) => result[2 * 9973 * at + part]),
    );
  return async () => {
    if (hkl) return (await (await FourierTransform.of(grid)).structureFactors(hkl)).map(({ re, im }) => [re, im]);
    if (isFresh) return pick(realFft3d(real, shape));
    return withRealFft3d([{ indices: [...Array(shape[0]).keys()], values: real }], { shape }, pick);
  };
}

/** The first repeats take the memory and start the second thread; the median leaves them out. */
function row(name, data, picked = '.ravel()[::9973]') {
  const work = `def work():\n    return [[z.real, z.imag] for z in scipy.fft.rfftn(values)${picked}]`;
  const { ours, two, peer } = inTurns({
    peer: () => timePython(`${VALUES}\n${work}`, data, REPEATS),
    ours: () => timeNode(transform, { ...data, threads: 1 }, REPEATS),
    ...(!data.isFresh && { two: () => timeNode(transform, { ...data, threads: 2 }, REPEATS) }),
  });
  requireSame(ours.answer, peer.answer, 1e-8);
  if (two) requireSame(two.answer, ours.answer, 0);
  return { name: `${name} of a real ${data.shape.join(' × ')} grid`, ours, two, peerName: '`scipy.fft.rfftn`', peer };
}

export default function* fft() {
  for (const shape of SHAPES) yield row('The whole FFT', { shape });
  // NumPy asks Linux for huge pages, which Node does not, so new memory costs ours more.
  yield row('The whole FFT, into new memory,', { shape: SHAPES[0], isFresh: true });
  yield row('1000 structure factors', { shape: SHAPES[0], hkl: REFLECTIONS }, "[tuple(numpy.transpose(data['hkl']))]");
}

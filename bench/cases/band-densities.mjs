import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { DIST, inTurns, requireSame, timeNode, timePython } from '../support/measure.mjs';

const RUN = fileURLToPath(new URL('../../../shared/corpus/runs/si-static', import.meta.url));
/** Every so many points of each band are compared. */
const STRIDE = 331;

async function allBands(dist, { run, stride, threads = 1, gridShape }) {
  const { bandDensities, readRun, useThreads, Wavefunctions } = await import(`${dist}index.js`);
  useThreads(threads);
  const [read] = (await readRun(run)).datasetsOf(Wavefunctions);
  const states = gridShape ? new Wavefunctions({ ...read.toRecord(), gridShape }) : read;
  const bands = Array.from({ length: states.bandCount }, (_, at) => at + 1);
  return async () => {
    const samples = [];
    for (const grid of bandDensities(states, bands)) {
      const values = await grid.values();
      for (let at = 0; at < values.length; at += stride) samples.push(values[at]);
    }
    return samples;
  };
}

/** Each image's orbitals are tabulated once, on the points that they reach; each k-point is one product in BLAS. */
const NUMPY = `
import itertools, numpy as np
from scipy.interpolate import CubicSpline
run = json.load(open(data['path']))
sides, atoms = np.array(run['sides']), np.reshape(run['positions'], (-1, 3))
ks, weights = np.reshape(run['kVectors'], (-1, 3)), run['weights']
coefficients = np.array(run['coefficients']).view(complex).reshape(len(ks), run['bandCount'], -1)

def harmonics(l, x, y, z):
    if l == 0: return np.full((1, len(x)), (4 * np.pi) ** -0.5)
    if l == 1: return (3 / (4 * np.pi)) ** 0.5 * np.array([y, z, x])
    return (15 / (4 * np.pi)) ** 0.5 * np.array(
        [-x * y, y * z, (2 * z * z - x * x - y * y) / 12 ** 0.5, x * z, (x * x - y * y) / 2])

def work():
    shells = [(s['l'], CubicSpline(s['step'] * np.arange(len(s['values'])), s['values'])) for s in run['shells']]
    reach = max(spline.x[-1] for _, spline in shells)
    points = np.indices(run['shape']).reshape(3, -1).T * sides / run['shape']
    images = np.array(list(itertools.product((-1, 0, 1), repeat=3))) * sides
    bloch = []
    for atom in atoms:
        sites = [s for s in atom + images if np.linalg.norm(s - np.clip(s, 0, sides)) < reach]
        table = np.zeros((len(sites), sum(2 * l + 1 for l, _ in shells), len(points)))
        for row, site in zip(table, sites):
            d = points - site
            r = np.sqrt(np.einsum('ij,ij->i', d, d))
            near = np.flatnonzero(r < reach)
            r, d = r[near], d[near].T
            row[:, near] = np.vstack([np.where(r < f.x[-1], f(r), 0) * harmonics(l, *d) for l, f in shells])
        phases = ks @ np.transpose(sites)
        flat = table.reshape(len(sites), -1)
        bloch.append((np.cos(phases) @ flat + 1j * (np.sin(phases) @ flat)).reshape(len(ks), -1, len(points)))
    densities = np.zeros((run['bandCount'], len(points)))
    for k, weight in enumerate(weights):
        psi = coefficients[k] @ np.vstack([each[k] for each in bloch])
        densities += weight * (psi.real ** 2 + psi.imag ** 2)
    return densities[:, ::data['stride']]`;

async function writeForPeer(path) {
  const { readRun, Wavefunctions } = await import(`${DIST}index.js`);
  const [{ structure, eigenvalues, spins, basis, gridShape, bandCount }] = (await readRun(RUN)).datasetsOf(
    Wavefunctions,
  );
  const run = {
    sides: structure.cell.lengths,
    positions: structure.positions,
    kVectors: eigenvalues.kPoints.vectors,
    weights: eigenvalues.kPoints.weights,
    coefficients: await spins[0].coefficients.read(),
    shells: basis[0],
    shape: gridShape,
    bandCount,
  };
  writeFileSync(
    path,
    JSON.stringify(run, (_, value) => (ArrayBuffer.isView(value) ? Array.from(value) : value)),
  );
  return path;
}

export default async function* bandDensities(scratch) {
  if (!existsSync(RUN)) {
    console.error('band-densities is skipped: it needs the wavefunctions of ../shared/corpus/runs/si-static.');
    return;
  }
  const [path, data] = [await writeForPeer(join(scratch, 'run.json')), { run: RUN, stride: STRIDE }];
  const { ours, two, peer } = inTurns({
    peer: () => timePython(NUMPY, { path, stride: STRIDE }, 2),
    ours: () => timeNode(allBands, data, 2),
    two: () => timeNode(allBands, { ...data, threads: 2 }, 2),
  });
  requireSame(ours.answer, two.answer, 0);
  requireSame(ours.answer, peer.answer, 1e-7);
  yield {
    name: 'Densities of all 72 bands of Si₈: 14 k-points, 32³',
    ours,
    two,
    peerName: 'NumPy, orbitals tabulated once',
    peer,
  };
  const finer = timeNode(allBands, { ...data, gridShape: [64, 64, 80] }, 1);
  yield { name: 'The same on ten times the points', ours: finer, peerName: 'A tenth of it', peer: ours };
}

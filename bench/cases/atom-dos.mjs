import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { timeIngest, writeLargeRun } from '../support/large-runs.mjs';
import { inTurns, requireSame, timeCommand, timePythonCommand } from '../support/measure.mjs';

const CHECKED_ATOMS = [1, 500, 1000];

/** From the raw files of one k-point and one spin, with four orbitals on each atom, to an archive of the same files. */
const peerScript = (folder, archive) => `
import glob, io, tarfile, numpy as np
folder, EV, sigma, points = ${JSON.stringify(folder)}, 27.21138602, 0.1, 1001
fermi = float(open(folder + '/eigenvalues.dat').read(200).split('Ef:')[1].split()[0])
energies = (np.loadtxt(folder + '/eigenvalues.dat', skiprows=4)[:, 1] - fermi) * EV
grid = np.linspace(energies.min() - 6 * sigma, energies.max() + 6 * sigma, points)
peaks = 2 * np.exp(-0.5 * ((grid[:, None] - energies) / sigma) ** 2) / (sigma * np.sqrt(2 * np.pi))
# Only the states within reach of each stretch of the grid, which spares a slow BLAS most of its work.
spans = [(at, *np.searchsorted(energies, grid[at:at + 16][[0, -1]] + [-7 * sigma, 7 * sigma])) for at in range(0, points, 16)]
blocks = [(peaks[at:at + 16, low:high].copy(), low, high) for at, low, high in spans]
def read(name):
    count = np.fromfile(name, '<i4', 3)[1]
    atom = [('open', 'V4'), ('number', '<i4'), ('close', 'V4'), ('orbitals', [('open', 'V4'), ('value', '<c16'), ('close', 'V4')], 4)]
    return np.fromfile(name, [('head', 'V20'), ('atoms', atom, count)], offset=12)['atoms']
with tarfile.open(${JSON.stringify(archive)}, 'w') as archive:
    for name in glob.glob(folder + '/Process0*WF.dat'):
        c, sc = read(name), read(name.replace('Process0', 'ProcessSij0'))
        weights = (c['orbitals']['value'].conj() * sc['orbitals']['value']).real
        weights = weights.reshape(len(energies), -1)
        curves = np.vstack([block @ weights[low:high] for block, low, high in blocks]).reshape(points, -1, 4)
        for at, number in enumerate(c['number'][0]):
            rows = np.c_[grid, curves[:, at].sum(1), curves[:, at]]
            text = (('%12.5f' * 6 + '\\n') * points % tuple(rows.ravel().tolist())).encode()
            entry = tarfile.TarInfo('Atom%07dDOS_lm.dat' % number)
            entry.size = len(text)
            archive.addfile(entry, io.BytesIO(text))`;

function numbersIn(archive, folder) {
  const names = CHECKED_ATOMS.map((atom) => `Atom${String(atom).padStart(7, '0')}DOS_lm.dat`);
  mkdirSync(folder);
  execFileSync('tar', ['-xf', archive, '-C', folder, ...names]);
  const rows = names.flatMap((name) => readFileSync(join(folder, name), 'utf8').split('\n'));
  return rows.filter((row) => /^ *-?\d/.test(row)).map((row) => row.trim().split(/ +/).map(Number));
}

export default function* atomDos(scratch) {
  const [folder, archive, peerArchive] = ['states', 'ours.tar', 'peer.tar'].map((name) => join(scratch, name));
  writeLargeRun('states', folder, 5);
  timeIngest(folder);
  const write = (...flags) => timeCommand(['export', 'states', 'pdos', '--db', `${folder}.db`, ...flags]);
  const { ours, one, peer } = inTurns({
    ours: () => write('-o', archive),
    one: () => write('--atoms', '500', '-o', join(scratch, 'one.dat')),
    peer: () => timePythonCommand(peerScript(folder, peerArchive)),
  });
  // Both round to five decimals.
  requireSame(numbersIn(archive, join(scratch, 'ours')), numbersIn(peerArchive, join(scratch, 'peer')), 1.1e-5);
  const name = 'The pDOS files of all 1,000 atoms, start-up included';
  yield { name, ours, peerName: 'NumPy, from the raw files', peer };
  yield { name, ours, peerName: "One atom's file", peer: one };
}

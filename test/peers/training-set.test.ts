import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { conquestdb } from '../support/cli.js';
import { python } from '../support/python.js';
import { EXAMPLES, scratchFolder } from '../support/scratch.js';

const lastNumbers = (path: string, pattern: RegExp) =>
  [...readFileSync(join(EXAMPLES, path), 'utf8').matchAll(pattern)].at(-1)!.slice(1).map(Number);

it("gives ASE the energies, forces and stress of CONQUEST's logs", () => {
  const path = join(scratchFolder(), 'train.xyz');
  const { status, stderr } = conquestdb(['compare', EXAMPLES, '--training-set', '--stride', '1', '-o', path]);
  expect([status, stderr]).toEqual([0, expect.stringContaining('The runs differ in')]);
  const frames: any[] = python(
    `from ase.io import iread
from ase.units import GPa
def described(atoms):
    stress = atoms.calc.results.get('stress')
    return dict(source=atoms.info['source'], step=int(atoms.info['step']), energy=atoms.get_potential_energy(),
        forces=atoms.get_forces(apply_constraint=False).tolist(), stress=None if stress is None else (stress / GPa).tolist())
result = [described(atoms) for atoms in iread(data)]`,
    path,
  );
  const of = (name: string) => frames.filter(({ source }) => source.endsWith(name));
  expect(frames).toHaveLength(Number(/The set has (\d+)/.exec(stderr)![1]));
  expect([...of('scf-not-converged'), ...of('si-bands')]).toEqual([]);
  expect(of('water-relax').map(({ step }) => step)).toEqual([1, 2, 3]);

  const [energy] = lastNumbers('water-relax/relax.log', /GeomOpt - Iter:.* E: +(\S+)/g);
  expect(of('water-relax')[2].energy).toBeCloseTo(energy, 5);
  const [largest] = lastNumbers('water-relax/relax.log', /GeomOpt - Iter:.* MaxF: +(\S+)/g);
  expect(Math.max(...of('water-relax')[2].forces.flat().map(Math.abs))).toBeCloseTo(largest, 5);

  // A crystal that is squeezed has a negative stress in ASE.
  const [squeezed] = of('mno-forces');
  const [xx] = lastNumbers('mno-forces/Conquest_out', /Total stress: +(\S+)/g);
  expect(squeezed.stress[0]).toBeCloseTo(xx, 4);
  expect(xx).toBeLessThan(0);
});

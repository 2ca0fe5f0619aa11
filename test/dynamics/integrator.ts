// Velocity Verlet in CONQUEST's order, for a ring of four atoms joined by Morse bonds, with the files that it writes.
import { smallRun } from '../support/scratch.js';
import { frameText, range, seeded, statsRow, wrap, type Rows } from './files.js';

/** 28.0855 u in Ha·fs²/bohr². */
const MASS = (28.0855 * 1822.888486) / 41.34137334 ** 2;

export interface Plan {
  seed: number;
  /** The time step and the number of steps of each start. */
  starts: (readonly [number, number])[];
  /** Steps between frames. */
  every?: number;
  /** About the highest angular frequency, in 1/fs. That of an O–H bond is 0.7. */
  omega?: number;
  /** How far a thermostat may scale the velocities at each step. */
  thermostat?: number;
  hasFixedAtom?: boolean;
}

function forcesAt(positions: Rows, omega: number) {
  const forces = positions.map(() => [0, 0, 0]);
  positions.forEach((position, atom) => {
    const next = (atom + 1) % positions.length;
    const bond = position.map((x, axis) => positions[next][axis] - x);
    const length = Math.hypot(...bond);
    const pull = (MASS / 2) * omega ** 2 * Math.exp(2 - length) * (1 - Math.exp(2 - length));
    bond.forEach((x, axis) => {
      forces[atom][axis] += (pull * x) / length;
      forces[next][axis] -= (pull * x) / length;
    });
  });
  return forces;
}

export function integrate({ seed, starts, every = 1, omega = 0.7, thermostat = 0, hasFixedAtom = false }: Plan) {
  const { normal, uniform } = seeded(seed);
  const held = (rows: Rows) => rows.map((row, atom) => (hasFixedAtom && atom === 0 ? [0, 0, 0] : row));
  const plus = (rows: Rows, other: Rows, by: number) => rows.map((row, at) => row.map((x, k) => x + by * other[at][k]));
  let positions = range(4).map((atom) => [atom === 1 || atom === 2 ? 2 : 0, atom > 1 ? 2 : 0, 0]);
  const centred = (rows: Rows) =>
    hasFixedAtom
      ? held(rows)
      : rows.map((row) => row.map((v, k) => v - rows.reduce((sum, each) => sum + each[k], 0) / 4));
  let velocities = centred(positions.map(() => range(3).map(() => 0.06 * omega * normal())));
  let forces = held(forcesAt(positions, omega));
  let [step, frames, stats] = [0, '', ''];
  const truth = new Map<number, number[]>();
  const write = (written: Rows) => {
    const kinetic = velocities.flat().reduce((sum, v) => sum + (MASS * v * v) / 2, 0);
    stats += statsRow(step, 300, [-33 - step / 1000, kinetic, ...(thermostat ? [0.1] : []), -32]);
    if (step % every !== 0) return;
    frames += frameText({
      step,
      positions: positions.map((row) => row.map((x) => wrap(x, 10))),
      velocities: written,
      forces,
    });
    truth.set(step, velocities.flat());
  };
  write(velocities);
  for (const [timestep, count] of starts) {
    for (let left = count; left > 0; left--) {
      const half = held(plus(velocities, forces, timestep / 2 / MASS));
      positions = plus(positions, half, timestep);
      forces = held(forcesAt(positions, omega));
      const scale = 1 + thermostat * (2 * uniform() - 1);
      const scaled = plus(half, forces, timestep / 2 / MASS).map((row) => row.map((v) => v * scale));
      velocities = centred(scaled);
      step++;
      write(half);
    }
  }
  const settings = `AtomMove.TypeOfRun md\nAtomMove.Timestep ${starts.at(-1)![0]}\nAtomMove.RestartRun ${starts.length > 1 ? 'T' : 'F'}`;
  const run = smallRun({ atoms: 4, settings: `${settings}\nAtomMove.NumSteps ${starts.at(-1)![1]}` });
  if (hasFixedAtom) run['coords.dat'] = run['coords.dat'].replace('T T T', 'F F F');
  return { truth, files: { ...run, 'md.frames': frames, 'md.stats': stats } };
}

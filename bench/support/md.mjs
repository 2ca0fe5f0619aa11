import { appendFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { LATTICE_BOHR, seededRandom, siliconSites, writeSiliconRun } from './silicon.mjs';

/** Frames repeat after this many, which keeps the writing short. Reading them is no easier for it. */
const DISTINCT_FRAMES = 7;

const section = (name, rows) => `${name}\n${rows.join('\n')}\nend ${name}\n`;
const diagonal = (value, width) =>
  [0, 1, 2].map((row) => [0, 1, 2].map((axis) => (axis === row ? value : 0).toFixed(6).padStart(width)).join(''));

/** Fortran's E20.10. */
function exponential(value) {
  const [digits, power] = Math.abs(value).toExponential(9).split('e');
  const exponent = Number(power) + 1;
  const ending = `E${exponent < 0 ? '-' : '+'}${String(Math.abs(exponent)).padStart(2, '0')}`;
  return `${value < 0 ? '-' : ''}0.${digits.replace('.', '')}${ending}`.padStart(20);
}

const atomRows = (vectors) =>
  vectors.map(
    (vector, at) => `${at < 99_999 ? String(at + 1).padStart(5) : '*****'}    1${vector.map(exponential).join('')}`,
  );

function frameBody(cells, random) {
  const side = cells * LATTICE_BOHR;
  const positions = Array.from(siliconSites(cells, random), (site) => site.map((value) => value * side));
  const noise = () => positions.map((site) => site.map(() => 0.02 * (random() - 0.5)));
  const vectors = Object.entries({ positions, velocities: noise(), forces: noise() });
  const head = section('cell_vectors', diagonal(side, 12)) + section('stress_tensor', diagonal(0.05, 14));
  return Buffer.from(`${head}${vectors.map(([name, rows]) => section(name, atomRows(rows))).join('')}end frame\n`);
}

/** Appends the frames of steps `from` up to `end` to a run's md.frames, and gives the file's size. */
export function appendFrames(folder, cells, from, end) {
  const random = seededRandom(from + 1);
  const bodies = Array.from({ length: Math.min(DISTINCT_FRAMES, end - from) }, () => frameBody(cells, random));
  const path = join(folder, 'md.frames');
  for (let step = from; step < end; step++) {
    const body = Buffer.from(bodies[step % bodies.length]);
    // A new last digit for one atom in 32 keeps the store from sharing the chunks of frames that repeat.
    for (let at = body.indexOf('E', 0); at > 0; at = body.indexOf('E', at + 32 * 71)) body[at - 1] = 48 + 10 * random();
    appendFileSync(path, Buffer.concat([Buffer.from(`frame ${String(step).padStart(8)}\n`), body]));
  }
  return statSync(path).size;
}

/** An MD run of `cells`³ cubic cells of shaken silicon. It gives the size of md.frames. */
export function writeMdRun(folder, cells, frames) {
  writeSiliconRun(folder, cells);
  appendFileSync(join(folder, 'Conquest_input'), 'AtomMove.TypeOfRun md\nAtomMove.Timestep 1\n');
  return appendFrames(folder, cells, 0, frames);
}

/** For `timeNode`: the work of one selection on a stored run's trajectory, with nothing cached. */
export async function trajectoryQuery(dist, { db, run, selection, threads = 1 }) {
  (await import(`${dist}parallel/use-threads.js`)).useThreads(threads);
  const { Store } = await import(`${dist}store/store.js`);
  const { Services } = await import(`${dist}resolvers/services.js`);
  const { RequestContext } = await import(`${dist}resolvers/context.js`);
  const { executeQuery } = await import(`${dist}schema/execute.js`);
  return async () => {
    const store = await Store.open(db);
    const query = `{ run(name: "${run}") { trajectory { answer: ${selection} } } }`;
    const { data, errors } = await executeQuery(new RequestContext(new Services(store)), query);
    await store.close();
    if (errors) throw errors[0];
    return data.run.trajectory.answer;
  };
}

import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { root } from '../../scripts/shell.mjs';
import { seededRandom } from './silicon.mjs';

const TEMPLATE = join(root, 'examples/si-cutoff/40');
const CUTOFFS = [40, 60, 80, 100];

/** Copies of a real static run of 8 atoms, each with its own title and energy (in Ha), and one of four cutoffs. */
export function writeSmallRuns(folder, count) {
  const files = readdirSync(TEMPLATE).map((name) => [name, readFileSync(join(TEMPLATE, name), 'utf8')]);
  const random = seededRandom();
  return Array.from({ length: count }, (_, at) => {
    const [name, cutoff, energy] = [`run${at}`, CUTOFFS[at % CUTOFFS.length], (-33 - random()).toFixed(15)];
    const withCutoff = (text) => text.replace(/(Grid\.GridCutoff) .*/, `$1 ${cutoff}`);
    const edits = {
      Conquest_input: (text) => `IO.Title ${name}\n${withCutoff(text)}`,
      'input.log': (text) => withCutoff(text).replace(/IO\.Title .*/, `IO.Title ${name}`),
      Conquest_out: (text) =>
        text.replace(/(Harris-Foulkes energy += +)\S+/, `$1${energy}`).replace(/(Job title: ).*/, `$1${name}`),
    };
    mkdirSync(join(folder, name), { recursive: true });
    for (const [file, text] of files) writeFileSync(join(folder, name, file), edits[file]?.(text) ?? text);
    return { name: `${basename(folder)}/${name}`, cutoff, energy: Number(energy) };
  });
}

// npm run bench [-- CASE...]: runs the cases in bench/cases, each beside its peer, and prints a Markdown table.
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { cpus, tmpdir, totalmem } from 'node:os';
import { join } from 'node:path';
import { build, installIfNeeded } from '../scripts/shell.mjs';

const known = readdirSync(new URL('cases', import.meta.url)).map((file) => file.replace(/\.mjs$/, ''));
const chosen = process.argv.length > 2 ? process.argv.slice(2) : known;
if (!chosen.every((name) => known.includes(name))) {
  console.error(`The cases are: ${known.join(', ')}.`);
  process.exit(2);
}

installIfNeeded();
build();

console.log(
  `${cpus().length} × ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GiB, Node ${process.version}\n`,
);
console.log(
  '| Case | Ours | Memory | Two threads | Memory | Peer | Its time | Speed-up | On two |\n|---|--:|--:|--:|--:|---|--:|--:|--:|',
);
const time = (seconds) =>
  seconds < 1 ? `${Number((1000 * seconds).toPrecision(3))} ms` : `${seconds.toPrecision(3)} s`;

for (const name of chosen) {
  const scratch = mkdtempSync(join(tmpdir(), 'conquestdb-bench-'));
  try {
    // A case yields rows: { name, ours: { seconds, megabytes? }, two?: the same on two threads, peerName?, peer?: { seconds } }.
    const { default: rowsOf } = await import(`./cases/${name}.mjs`);
    for await (const { name, ours, two, peerName, peer } of rowsOf(scratch)) {
      const costs = [ours, two].flatMap((each) => [
        each && time(each.seconds),
        each?.megabytes && `${Math.round(each.megabytes)} MB`,
      ]);
      const speedUps = [ours, two].map((each) => each && peer && (peer.seconds / each.seconds).toPrecision(3));
      console.log(`| ${[name, ...costs, peerName, peer && time(peer.seconds), ...speedUps].join(' | ')} |`);
    }
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

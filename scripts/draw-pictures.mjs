// npm run pictures [-- PAGE...]: draws docs/images/NAME.png with the command of the page that ends in `-o NAME.png`.
// It needs a build. Commands in `shell` blocks need the shared corpus, and find its runs as ../shared/corpus.
import { copyFileSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, mkdirSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { root, run } from './shell.mjs';

const asked = process.argv.slice(2).map((page) => basename(page));
const pages = asked.length > 0 ? asked : readdirSync(join(root, 'docs')).filter((name) => name.endsWith('.md'));

const scratch = mkdtempSync(join(tmpdir(), 'conquestdb-pictures-'));
process.on('exit', () => rmSync(scratch, { recursive: true }));
const cwd = join(scratch, 'clone');
mkdirSync(cwd);
for (const folder of ['examples', 'docs']) symlinkSync(join(root, folder), join(cwd, folder));
symlinkSync(join(root, '../shared'), join(scratch, 'shared'));
const env = { ...process.env, CONQUESTDB_URL: '', NODE: process.execPath, MAIN: join(root, 'dist/cli/main.js') };
const shell = (code) => run('bash', ['-ec', `conquestdb() { "$NODE" "$MAIN" "$@"; }\n${code}`], { cwd, env });

shell('conquestdb ingest examples > /dev/null 2>&1');
for (const page of pages) {
  const text = readFileSync(join(root, 'docs', page), 'utf8');
  for (const [, code] of text.matchAll(/^```(?:sh|shell)\n(.*?)^```$/gms)) {
    const names = [...code.matchAll(/-o (\S+\.png)/g)]
      .map(([, name]) => name)
      .filter((name) => text.includes(`(images/${name})`));
    if (names.length > 0) shell(code);
    for (const name of names) copyFileSync(join(cwd, name), join(root, 'docs/images', name));
  }
}

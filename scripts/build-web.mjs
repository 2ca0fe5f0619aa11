// Bundles the dashboard. Its scripts and styles are named by their content, so browsers may keep them for ever.
import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, join } from 'node:path';
import { licencesOf } from './licences.mjs';
import { root, whenChanged } from './shell.mjs';

const bundle = join(root, 'web/generated/bundle');
const read = (path) => readFileSync(join(root, path), 'utf8');

function sourcesIn(folder) {
  return readdirSync(join(root, folder), { recursive: true })
    .filter((path) => /\.(tsx?|css)$/.test(path))
    .sort((a, b) => a.localeCompare(b))
    .map((path) => join(folder, path));
}

function writeBundle() {
  rmSync(bundle, { recursive: true, force: true });
  const { metafile } = createRequire(import.meta.url)('esbuild').buildSync({
    absWorkingDir: root,
    entryPoints: ['web/src/main.tsx'],
    outdir: join(bundle, 'assets'),
    entryNames: '[name]-[hash]',
    format: 'esm',
    target: ['chrome110', 'firefox115', 'safari16.4'],
    bundle: true,
    splitting: true,
    minify: true,
    metafile: true,
    logLevel: 'error',
  });
  const [script, { cssBundle }] = Object.entries(metafile.outputs).find(
    ([, { entryPoint }]) => entryPoint === 'web/src/main.tsx',
  );
  const page = read('web/index.html').replace('main.js', basename(script)).replace('main.css', basename(cssBundle));
  writeFileSync(join(bundle, 'index.html'), page);
  writeFileSync(join(bundle, 'licences.txt'), licencesOf(Object.keys(metafile.inputs)));
}

export function buildWeb(destination) {
  const inputs = [
    ...sourcesIn('web/src'),
    ...sourcesIn('src/figures'),
    'web/index.html',
    'web/tsconfig.json',
    'web/generated/schema.ts',
    'scripts/build-web.mjs',
    'scripts/licences.mjs',
    'package.json',
  ];
  whenChanged('web/generated/.bundle', inputs.map(read).join(), writeBundle);
  cpSync(bundle, destination, { recursive: true });
}

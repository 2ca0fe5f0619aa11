import { readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { packagePath } from '../../src/package.js';
import { textOf } from '../support/docs.js';

const FOLDERS = [...textOf('docs/architecture.md').matchAll(/^\| `(src\/\w+|web)` /gm)].map(([, folder]) => folder);

/** The other folders of the table that its source imports from. */
function importsOf(folder: string) {
  const files = readdirSync(packagePath(folder), { recursive: true, encoding: 'utf8' })
    .filter((name) => /\.tsx?$/.test(name) && !name.includes('generated'))
    .map((name) => join(folder, name));
  const targets = files.flatMap((file) =>
    [...textOf(file).matchAll(/(?:from |import[ (])'(\.[^']+)'/g)].map(([, path]) => join(dirname(file), path)),
  );
  return FOLDERS.filter((other) => other !== folder && targets.some((target) => target.startsWith(`${other}/`)));
}

it('describes every folder of the source', () => {
  const found = readdirSync(packagePath('src'), { withFileTypes: true }).filter((entry) => entry.isDirectory());
  expect([...FOLDERS].sort()).toEqual([...found.map(({ name }) => `src/${name}`), 'web']);
});

it.each(FOLDERS)('lets %s import only from the folders above it', (folder) => {
  expect(importsOf(folder).filter((other) => FOLDERS.indexOf(other) > FOLDERS.indexOf(folder))).toEqual([]);
});

it('keeps the dashboard to the public API, the figures and the domain', () => {
  expect(importsOf('web')).toEqual(['src/domain', 'src/figures']);
});

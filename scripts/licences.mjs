import { readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { root } from './shell.mjs';

/** The licences of the packages that some files belong to. They ask to go with every bundled copy. */
export function licencesOf(paths) {
  const folders = new Set(paths.flatMap((path) => path.match(/^.*node_modules[/\\](@[^/\\]+.)?[^/\\]+/)?.[0] ?? []));
  const texts = [...folders].map((relative) => {
    const folder = resolve(root, relative);
    const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
    return `${name} ${version}\n\n${file ? readFileSync(join(folder, file), 'utf8') : license}\n`;
  });
  return texts.sort((a, b) => a.localeCompare(b)).join('\n');
}

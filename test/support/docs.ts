import { execFile, execFileSync } from 'node:child_process';
import { chmodSync, cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { promisify } from 'node:util';
import { packagePath } from '../../src/package.js';
import { CLI } from './cli.js';
import { scratchFolder, writeFiles } from './scratch.js';

export const PAGES = [
  'README.md',
  ...readdirSync(packagePath('docs')).flatMap((name) => (name.endsWith('.md') ? [`docs/${name}`] : [])),
];

/** The runs in docs/runs that a query names. */
export function runsNamedIn(query: string) {
  return readdirSync(packagePath('docs/runs')).filter((name) => new RegExp(`"${name}["/]`).test(query));
}

/** A query of this run needs ion files, which only the shared corpus has. */
export const CORPUS_RUN = 'graphene-stm';

export function textOf(page: string) {
  return readFileSync(packagePath(page), 'utf8');
}

/** The fenced examples of a page that are marked with that language. */
export function examplesIn(page: string, language: string) {
  const blocks = textOf(page).matchAll(/^```(\w+)\n(.*?)^```$/gms);
  return [...blocks].flatMap(([, marked, code]) => (marked === language ? [code] : []));
}

export function queriesIn(pages: string[]) {
  return pages.flatMap((page) => examplesIn(page, 'graphql').map((code, at) => [at + 1, page, code] as const));
}

/** The paths of the fields that are null or an empty list wherever they occur. */
export function emptyFields(data: unknown) {
  const hasValue = new Map<string, boolean>();
  const visit = (value: unknown, path: string) => {
    const items = [value].flat(Infinity).filter((item) => item !== null);
    hasValue.set(path, hasValue.get(path) || items.length > 0);
    for (const item of items)
      if (typeof item === 'object') for (const [key, each] of Object.entries(item!)) visit(each, `${path}.${key}`);
  };
  visit(data, '');
  return [...hasValue].filter(([, has]) => !has).map(([path]) => path);
}

/** That these are empty is the good news which an example shows. */
const MAY_BE_EMPTY = /\.(?:notes|warnings|filesToAdd|densityProblem|lackingBelow|lackingAbove)$/;

export function unansweredFields(data: unknown) {
  return emptyFields(data).filter((path) => !MAY_BE_EMPTY.test(path));
}

/** A PATH on which `conquestdb` is this build, and each of `commands` is a shell script. */
export function pathWith(commands: Record<string, string> = {}) {
  const scripts = Object.entries({ conquestdb: `exec "${process.execPath}" "${CLI}" "$@"`, ...commands });
  const folder = writeFiles(
    scratchFolder(),
    Object.fromEntries(scripts.map(([name, script]) => [name, `#!/bin/sh\n${script}\n`])),
  );
  for (const [name] of scripts) chmodSync(join(folder, name), 0o755);
  return folder + delimiter + process.env.PATH;
}

/** `serve` and `start` take a free port, and are stopped once they have greeted. */
const STOPPING = `
conquestdb() {
  case $1 in
    serve | start)
      coproc exec conquestdb "$@" --port 0
      local server=$COPROC_PID
      exec 3<&"\${COPROC[0]}"
      grep --quiet '^  curl' <&3
      kill $server
      wait $server ;;
    *) command conquestdb "$@" ;;
  esac
}`;

/** Each page runs in a new folder, which has those folders linked in under those names, and a database of them. */
export function exampleRunner(links: Record<string, string>) {
  const env = { ...process.env, PATH: pathWith(), CONQUESTDB_URL: '' };
  const linked = () => {
    const folder = scratchFolder();
    for (const [name, target] of Object.entries(links)) symlinkSync(target, join(folder, name));
    return folder;
  };
  const model = linked();
  execFileSync('conquestdb', ['ingest', ...Object.keys(links)], { cwd: model, env, stdio: 'pipe' });

  /** Runs a page's `sh` blocks in order, and then its `js` blocks. Rejects at the first command that fails. */
  return async function runExamples(page: string, scripts = examplesIn(page, 'sh')) {
    const cwd = linked();
    symlinkSync(packagePath('docs'), join(cwd, 'docs'));
    cpSync(join(model, 'conquestdb-data'), join(cwd, 'conquestdb-data'), { recursive: true });
    mkdirSync(join(cwd, 'node_modules'));
    symlinkSync(packagePath(''), join(cwd, 'node_modules/conquestdb'));
    const run = (command: string, ...args: string[]) =>
      promisify(execFile)(command, args, { cwd, env, maxBuffer: 1e8 });
    for (const code of scripts) await run('bash', '-euo', 'pipefail', '-c', `${STOPPING}\n${code}`);
    for (const code of examplesIn(page, 'js')) await run(process.execPath, '--input-type=module', '--eval', code);
  };
}

// npm run record-release -- PATH...: keeps what this version promises in test/fixtures/releases, for later versions
// to be tested against. The paths should be a few small runs that between them have every kind of stored data,
// among them mno-afm, with a pDOS file for its first atom, and scf-not-converged, which goes to the trash.
import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { create } from 'tar';
import { build, root } from './shell.mjs';

const EVERYTHING = `query ($structure: ID!, $grid: ID!) {
  runs { nodes {
    id name project tags note kind status date energy stress bandGap
    parameter(key: "Grid.GridCutoff") { value isDefault }
    diagnostics { code } sources { name size } scfCycles { residual }
    steps { energy structure { cell { volume } } }
    structure { formula species { label mass } atom(number: 1) { position force moment canMove } }
    dos { fermiEnergies }
    grids { name shape valueAt(fractional: [0.1, 0.2, 0.3]) }
    results { name number text } energies { free zeroSmearing excitation } polarisation { total }
    workFunction { value } version storedResults
    trajectory { frameCount series(quantity: TEMPERATURE) { mean } frame(step: 2) { atom(number: 1) { velocity } } }
  } }
  trash { nodes { name } }
  mno: run(name: "mno-afm") { dos { projected(atoms: { numbers: [1] }, l: 2) } }
  structure(id: $structure) { formula atom(number: 4) { position } }
  grid(id: $grid) { integral }
}`;

build();
const { VERSION } = await import('../dist/package.js');
const { Store } = await import('../dist/store/store.js');
const target = join(root, 'test/fixtures/releases', VERSION);
const db = mkdtempSync(join(tmpdir(), 'conquestdb-release-'));
const conquestdb = (...args) =>
  execFileSync(process.execPath, [join(root, 'dist/cli/main.js'), ...args, '--db', db], { encoding: 'utf8' });
const ask = (query, variables = {}) =>
  JSON.parse(conquestdb('query', query, '--variables', JSON.stringify(variables))).data;

conquestdb('ingest', ...process.argv.slice(2), '--tag', 'released');
conquestdb('delete', 'scf-not-converged');
conquestdb('token', 'create', 'released', '--project', 'default');
const { nodes } = ask(
  '{ runs { nodes { id structure { supercell(repeats: [2, 1, 1]) { id } } grids { scale(factor: 2) { id } } } } }',
).runs;
ask('mutation ($id: ID!) { annotateRun(id: $id, note: "A note.") { id } }', nodes[0]);
const variables = {
  structure: nodes.find(({ structure }) => structure).structure.supercell.id,
  grid: nodes.flatMap(({ grids }) => grids)[0].scale.id,
};
const data = ask(EVERYTHING, variables);

// Where the runs lay is nobody's business.
const store = await Store.open(db);
const client = await store.database.client();
await client.$executeRaw`UPDATE "Run" SET "source" = '/calcs/' || "name"`;
await client.$executeRaw`VACUUM`;
await client.$queryRaw`PRAGMA wal_checkpoint(TRUNCATE)`;
await store.close();

mkdirSync(target, { recursive: true });
await create({ file: join(target, 'database.tar.gz'), cwd: db, gzip: true, portable: true }, [
  'catalogue.sqlite',
  'arrays',
]);
copyFileSync(join(root, 'schema.graphql'), join(target, 'schema.graphql'));
writeFileSync(join(target, 'answers.json'), `${JSON.stringify({ query: EVERYTHING, variables, data })}\n`);
writeFileSync(join(target, 'exports.json'), `${JSON.stringify(Object.keys(await import('../dist/index.js')))}\n`);
rmSync(db, { recursive: true });

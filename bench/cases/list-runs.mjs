import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { requireSame, timeCommand, timeNode, timePython } from '../support/measure.mjs';
import { seededRandom } from '../support/silicon.mjs';

const RUNS = 10_000;
const PAGE = 100;
const TEMPLATE = fileURLToPath(new URL('../../examples/si-cutoff/20', import.meta.url));
const EV_PER_HARTREE = 27.21138602;
const CUTOFFS = [40, 60, 80, 100];

/** Copies of one real run, each with its own title and energy, and one of four cutoffs. */
function writeRuns(folder) {
  const random = seededRandom();
  const [input, used, log] = ['Conquest_input', 'input.log', 'Conquest_out'].map((file) =>
    readFileSync(join(TEMPLATE, file), 'utf8'),
  );
  return Array.from({ length: RUNS }, (_, index) => {
    const [name, cutoff] = [`run-${index}`, CUTOFFS[index % CUTOFFS.length]];
    const hartrees = (-33 - random()).toFixed(12);
    const write = (file, text) => writeFileSync(join(folder, name, file), text);
    const withCutoff = (text) => text.replace(/(Grid\.GridCutoff) .*/, `$1 ${cutoff}`);
    cpSync(join(TEMPLATE, 'coords.dat'), join(folder, name, 'coords.dat'));
    write('Conquest_input', `IO.Title ${name}\n${withCutoff(input)}`);
    write('input.log', withCutoff(used).replace(/IO\.Title .*/, `IO.Title ${name}`));
    write('Conquest_out', log.replace(/(Harris-Foulkes energy\s*=\s*)\S+/, `$1${hartrees}`));
    return { name: `runs/${name}`, cutoff, energy: Number(hartrees) * EV_PER_HARTREE };
  });
}

/** The work of one request to a running server, which has answered it before. */
async function request(dist, { db, query }) {
  const { Store } = await import(`${dist}store/store.js`);
  const { startServer } = await import(`${dist}server/server.js`);
  const { url } = await startServer(await Store.open(db), { port: 0 });
  const headers = { 'content-type': 'application/json' };
  const ask = async () => {
    const response = await fetch(`${url}/graphql`, { method: 'POST', headers, body: JSON.stringify({ query }) });
    const { data, errors } = await response.json();
    if (errors) throw new Error(errors[0].message);
    return data;
  };
  await ask();
  return ask;
}

const ASE_DATABASE = `
import os, ase.db
from ase.build import bulk
from ase.calculators.singlepoint import SinglePointCalculator
if not os.path.exists(data['path']):
    with ase.db.connect(data['path']) as db:
        for run in json.load(open(data['runs'])):
            atoms = bulk('Si', cubic=True)
            atoms.calc = SinglePointCalculator(atoms, energy=run['energy'])
            db.write(atoms, name=run['name'], cutoff=run['cutoff'])
db = ase.db.connect(data['path'])`;

const SEARCHES = [
  { name: 'element', where: 'elements: ["Si"]', selection: 'Si' },
  {
    name: 'element and setting',
    where: 'elements: ["Si"], parameters: [{ key: "Grid.GridCutoff", range: { min: 60 } }]',
    selection: 'Si,cutoff>=60',
  },
];

export default function* listRuns(scratch) {
  const [folder, db] = [join(scratch, 'runs'), join(scratch, 'db')];
  const data = { path: join(scratch, 'ase.db'), runs: join(scratch, 'runs.json') };
  writeFileSync(data.runs, JSON.stringify(writeRuns(folder)));
  timeCommand(['ingest', folder, '--db', db]);

  for (const { name, where, selection } of SEARCHES) {
    const query = `{ runs(where: { ${where} }, orderBy: { field: ENERGY }, first: ${PAGE}, skip: ${PAGE}) {
      totalCount nodes { name formula energy } } }`;
    const ours = timeNode(request, { db, query }, 21);
    const peer = timePython(
      `${ASE_DATABASE}
def work():
    rows = db.select('${selection}', sort='energy', limit=${PAGE}, offset=${PAGE}, include_data=False)
    return [db.count('${selection}'), [[row.name, row.formula, row.energy] for row in rows]]`,
      data,
      21,
    );
    const { totalCount, nodes } = ours.answer.runs;
    requireSame([totalCount, nodes.map(Object.values)], peer.answer);
    yield {
      name: `Filter 10,000 runs by ${name}, sort, count and page, over HTTP`,
      ours,
      peerName: '`ase.db`, in process',
      peer,
    };
  }

  const groups = ['FORMULA', 'STATUS', 'PROJECT', 'TAG'].map(
    (field) => `${field}: by(field: ${field}) { value count }`,
  );
  for (const [name, query] of [
    ['Count them by formula, status, project and tag', `{ runCounts { ${groups.join(' ')} } }`],
    ['Count them by a setting', '{ runCounts { byParameter(key: "Grid.GridCutoff") { value count } } }'],
    ['List their parameter keys', '{ runCounts { parameterKeys { key count valueCount } } }'],
  ])
    yield { name, ours: timeNode(request, { db, query }) };
}

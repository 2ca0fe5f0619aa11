import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Libsql from 'libsql';
import { inTurns, requireSame, timeCommand, timeNode, timePython } from '../support/measure.mjs';
import { writeSmallRuns } from '../support/small-runs.mjs';

const RUNS = 10_000;
const PAGE = 100;
const EV_PER_HARTREE = 27.21138602;

/** The work of one request to a running server, which has answered it before. */
async function request(dist, { db, query }) {
  const { Store } = await import(`${dist}store/store.js`);
  const { startServer } = await import(`${dist}server/server.js`);
  const { openLog } = await import(`${dist}cli/log.js`);
  const { url } = await startServer(await Store.open(db), { port: 0, log: await openLog({ logLevel: 'warn' }) });
  const headers = { 'content-type': 'application/json' };
  let turn = 0;
  const ask = async () => {
    // Blanks search for nothing, but make the filter a new one whose count is not remembered.
    const text = query.replace('BLANKS', ' '.repeat(++turn));
    const response = await fetch(`${url}/graphql`, { method: 'POST', headers, body: JSON.stringify({ query: text }) });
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

const aseSelect = (selection, counts) => `${ASE_DATABASE}
def work():
    rows = db.select('${selection}', sort='energy', limit=${PAGE}, offset=${PAGE}, include_data=False)
    return [${counts ? `db.count('${selection}')` : 'None'}, [[row.name, row.formula, row.energy] for row in rows]]`;

const pageQuery = (
  where,
  counts,
) => `{ runs(where: { ${where} ${counts ? 'search: "BLANKS"' : ''} }, orderBy: { field: ENERGY }, first: ${PAGE}, skip: ${PAGE}) {
  ${counts ? 'totalCount' : ''} nodes { name formula energy } } }`;

/** Nine more copies of each run's row and given parameters, which is all that a listing reads. */
function multiplyByTen(db) {
  const catalogue = new Libsql(join(db, 'catalogue.sqlite'));
  const copy = (table, where, renamed) => {
    const columns = catalogue
      .prepare(`SELECT name FROM pragma_table_info('${table}')`)
      .all()
      .map(({ name }) => name);
    const values = columns.map(
      (name) => `"${table}"."${name}"${renamed.includes(name) ? ` || '~' || copies.value` : ''}`,
    );
    catalogue.exec(
      `INSERT INTO "${table}" SELECT ${values.join()} FROM json_each('[1,2,3,4,5,6,7,8,9]') copies, "${table}" WHERE ${where}`,
    );
  };
  copy('ParameterSet', '"ParameterSet".id IN (SELECT givenSetId FROM Run)', ['id']);
  copy('Parameter', 'setId IN (SELECT givenSetId FROM Run)', ['setId']);
  copy('Run', 'TRUE', ['id', 'name', 'source', 'givenSetId']);
  catalogue.close();
}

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
  writeFileSync(
    data.runs,
    JSON.stringify(writeSmallRuns(folder, RUNS).map((run) => ({ ...run, energy: run.energy * EV_PER_HARTREE }))),
  );
  timeCommand(['ingest', folder, '--db', db]);

  const cases = [false, true].flatMap((counts) =>
    SEARCHES.map(({ name, where, selection }) => ({
      name: `runs by ${name}: a sorted page${counts ? ' and the count' : ''}, over HTTP`,
      query: pageQuery(where, counts),
      script: aseSelect(selection, counts),
    })),
  );
  const timed = [];
  for (const { name, query, script } of cases) {
    const { ours, peer } = inTurns({
      peer: () => timePython(script, data, 21),
      ours: () => timeNode(request, { db, query }, 101),
    });
    const { totalCount = null, nodes } = ours.answer.runs;
    requireSame([totalCount, nodes.map(Object.values)], peer.answer);
    timed.push(ours);
    yield { name: `10,000 ${name}`, ours, peerName: '`ase.db`, in process', peer };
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

  multiplyByTen(db);
  for (const [at, { name, query }] of cases.entries()) {
    const [ours, peer] = [timeNode(request, { db, query }, 101), timed[at]];
    requireSame(ours.answer.runs.totalCount ?? 0, 10 * (peer.answer.runs.totalCount ?? 0), 0);
    yield { name: `100,000 ${name}`, ours, peerName: 'A tenth of it', peer };
  }
}

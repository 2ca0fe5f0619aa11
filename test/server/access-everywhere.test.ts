import { join } from 'node:path';
import { getNamedType, isInputObjectType, isObjectType, isRequiredArgument, type GraphQLObjectType } from 'graphql';
import { expect, it } from 'vitest';
import { schema } from '../../src/schema/schema.js';
import { createToken } from '../../src/store/tokens.js';
import { post } from '../support/cli.js';
import { testDatabase } from '../support/database.js';
import { copyExample, EXAMPLES, scratchFolder } from '../support/scratch.js';
import { send, testServer } from '../support/server.js';

const { store, ingest, query, execute } = await testDatabase();
const paths = (...names: string[]) => names.map((name) => join(EXAMPLES, name));
await ingest(paths('mno-afm', 'si-bands', 'si-md-npt'), { project: 'open' });
const { url } = await testServer(store);
const tokenFor = async (projects: string[] | null, canWrite: boolean) =>
  (await createToken(store.database, { name: 't', projects, canWrite })).secret;
const [outsider, reader, insider] = [
  await tokenFor(['open'], true),
  await tokenFor(null, false),
  await tokenFor(null, true),
];

/** Questions with no id in them, which a token has to answer the same whether or not other projects exist. */
const SEARCHES = {
  'Query.runs':
    '{ runs { totalCount nodes { name project } } hidden: runs(where: { project: "secret" }) { totalCount } }',
  'Query.run': '{ run(project: "secret", name: "mno-afm") { name } }',
  'Query.compare': '{ compare(where: { elements: ["Si"] }) { runs { name project } } }',
  'Query.runCounts': `{ runCounts { ${selectionOf(schema.getType('RunCounts') as GraphQLObjectType, 2, () => true)} } }`,
  'Query.jobs': '{ jobs { name } }',
};
const WITHOUT_DATA = [
  'Query.version',
  'Query.viewer',
  'Query.inputKeys',
  'Query.structureFormats',
  'Query.figureOptions',
  'Query.resultDefinitions',
];
const searchAll = (token: string) => Promise.all(Object.values(SEARCHES).map((text) => post(url, text, {}, token)));
const beforeSecrets = await searchAll(outsider);

await ingest(paths('mno-afm', 'si-md-npt', 'si-cell-relax', 'si-eos/a9.90'), { project: 'secret', tags: ['hush'] });
const reused = join(scratchFolder(), 'reused');
await ingest([copyExample('si-eos/a10.05', reused)], { project: 'secret' });
const [{ earlierVersion }] = (await ingest([copyExample('si-eos/a10.50', reused)], { project: 'secret' })).runs;
const now = new Date();
const done = {
  status: 'DONE',
  request: '{}',
  upload: '[]',
  attempts: 1,
  done: 0,
  createdAt: now,
  heartbeatAt: now,
  finishedAt: now,
};
await (
  await store.database.client()
).job.create({ data: { id: 'job', project: 'secret', name: 'secret.tar', ...done } });
const { mno, si, md } =
  await query(`{ mno: run(project: "secret", name: "mno-afm") { id structure { id } density { id } }
  si: run(project: "secret", name: "a9.90") { id } md: run(project: "secret", name: "si-md-npt") { id } }`);

const own = (name: string, selection: string) => `{ run(project: "open", name: "${name}") { ${selection} } }`;
const ofStructure = (selection: string) => own('mno-afm', `structure { ${selection} }`);

/** For each place in the schema that takes an id: a request that passes it one from the secret project. */
const BY_ID: Record<string, [id: string, request: (id: string) => string]> = {
  'Query.run': [mno.id, (id) => `{ run(id: ${id}) { name } }`],
  'Query.structure': [mno.structure.id, (id) => `{ structure(id: ${id}) { formula } }`],
  'Query.grid': [mno.density.id, (id) => `{ grid(id: ${id}) { max } }`],
  'Query.compare': [mno.id, (id) => `{ compare(runs: [${id}]) { runs { name } } }`],
  'Query.job': ['job', (id) => `{ job(id: ${id}) { name } }`],
  'Subscription.job': ['job', (id) => `subscription { job(id: ${id}) { name } }`],
  'RunFilter.ids': [mno.id, (id) => `{ runs(where: { ids: [${id}] }) { totalCount } }`],
  'AddAtoms.structure': [
    mno.structure.id,
    (id) => ofStructure(`edit(steps: [{ append: { structure: ${id} } }]) { formula }`),
  ],
  'InsertAtoms.structure': [
    mno.structure.id,
    (id) => ofStructure(`edit(steps: [{ insert: { at: 1, structure: ${id} } }]) { formula }`),
  ],
  'Structure.displacements': [mno.structure.id, (id) => ofStructure(`displacements(to: ${id}) { rmsd }`)],
  'Structure.likeness': [mno.structure.id, (id) => ofStructure(`likeness(to: ${id}) { __typename }`)],
  'Structure.nextCalculation': [mno.id, (id) => ofStructure(`nextCalculation(parametersFrom: ${id}) { __typename }`)],
  'Structure.nextCalculationArchive': [
    mno.id,
    (id) => ofStructure(`nextCalculationArchive(parametersFrom: ${id}) { name }`),
  ],
  'BandSet.figure': [si.id, (id) => own('si-bands', `bands { figure(dosRun: ${id}) { export { name } } }`)],
  'Trajectory.heatFlux': [md.id, (id) => own('si-md-npt', `trajectory { heatFlux(with: [${id}]) { __typename } }`)],
  'ChargeGrid.combine': [
    mno.density.id,
    (id) => own('mno-afm', `density { combine(operation: ADD, with: ${id}) { max } }`),
  ],
  'BandSet.figureWithDos': [
    si.id,
    (id) => own('si-bands', `bands { figureWithDos(dosRun: ${id}) { export { name } } }`),
  ],
  'Mutation.annotateRun': [si.id, (id) => `mutation { annotateRun(id: ${id}, note: "n") { name } }`],
  'Mutation.renameRun': [si.id, (id) => `mutation { renameRun(id: ${id}, name: "renamed") { name } }`],
  'Mutation.tagRuns': [si.id, (id) => `mutation { tagRuns(ids: [${id}], tags: ["t"]) { name } }`],
  'Mutation.untagRuns': [si.id, (id) => `mutation { untagRuns(ids: [${id}], tags: ["hush"]) { name } }`],
  'Mutation.moveRuns': [si.id, (id) => `mutation { moveRuns(ids: [${id}], project: "secret") { name } }`],
  'Mutation.deleteRuns': [si.id, (id) => `mutation { deleteRuns(ids: [${id}]) }`],
  'Mutation.restoreRuns': [si.id, (id) => `mutation { restoreRuns(ids: [${id}]) { name } }`],
  'Mutation.dropVersions': [earlierVersion!.id, (id) => `mutation { dropVersions(ids: [${id}]) }`],
  'Mutation.dropResults': [mno.id, (id) => `mutation { dropResults(id: ${id}, results: ["dos"]) { name } }`],
};

/** Every field that needs no argument, down to a depth, keeping the scalars that `wanted` names. */
function selectionOf(type: GraphQLObjectType, depth: number, wanted: (name: string) => boolean): string {
  const selections = Object.values(type.getFields()).map(({ name, args, type: result }) => {
    const inner = getNamedType(result);
    if (args.some(isRequiredArgument) || name === 'sourceFile') return '';
    if (!isObjectType(inner)) return wanted(name) ? name : '';
    const below = depth > 0 ? selectionOf(inner, depth - 1, wanted) : '';
    return below && `${name} { ${below} }`;
  });
  return selections.filter(Boolean).join(' ');
}

async function answer(text: string, token: string) {
  const headers = { 'content-type': 'application/json', authorization: `Bearer ${token}` };
  const accept = text.startsWith('subscription') ? 'text/event-stream' : 'application/json';
  return (await send(`${url}/graphql`, { ...headers, accept }, JSON.stringify({ query: text }))).body;
}

it('has a check below for every way into the schema', () => {
  const takesId = ({ type }: { type: any }) => getNamedType(type).name === 'ID';
  const roots = [schema.getQueryType(), schema.getMutationType(), schema.getSubscriptionType()];
  const [withIds, atRoots]: string[][] = [[], []];
  for (const type of Object.values(schema.getTypeMap())) {
    if (!isObjectType(type) && !isInputObjectType(type)) continue;
    for (const field of Object.values(type.getFields())) {
      if ('args' in field ? field.args.some(takesId) : takesId(field)) withIds.push(`${type.name}.${field.name}`);
      if (roots.includes(type as never)) atRoots.push(`${type.name}.${field.name}`);
    }
  }
  expect(Object.keys(BY_ID).sort()).toEqual(withIds.sort());
  expect(atRoots.filter((name) => !(name in BY_ID || name in SEARCHES || WITHOUT_DATA.includes(name)))).toEqual([
    'Query.trash',
  ]);
});

it('answers searches and counts as if other projects did not exist', async () => {
  expect(beforeSecrets.flatMap(({ errors }) => errors ?? [])).toEqual([]);
  expect(await searchAll(outsider)).toEqual(beforeSecrets);
  for (const [at, reply] of (await searchAll(reader)).entries()) expect(reply).not.toEqual(beforeSecrets[at]);
});

it('gives another project nothing behind any id or address that its runs hand out, cached or not', async () => {
  const selection = selectionOf(
    schema.getType('Run') as GraphQLObjectType,
    3,
    (name) => name === 'id' || name === 'url',
  );
  const { data } = await execute(
    `{ runs(where: { project: "secret" }) { nodes { ${selection} } } }`,
    {},
    { baseUrl: url },
  );
  const found = (key: string) => [
    ...new Set([...JSON.stringify(data).matchAll(new RegExp(`"${key}":"([^"]+)"`, 'g'))].map(([, value]) => value)),
  ];
  expect(Math.min(found('id').length, found('url').length)).toBeGreaterThan(20);
  const lookUp = 'query ($id: ID!) { run(id: $id) { id } structure(id: $id) { id } grid(id: $id) { id } }';
  for (const id of found('id'))
    expect(await post(url, lookUp, { id }, outsider)).toEqual({ data: { run: null, structure: null, grid: null } });
  for (const address of found('url'))
    expect((await send(address, { authorization: `Bearer ${outsider}` })).status).toBe(404);
  expect((await send(found('url').at(-1)!, { authorization: `Bearer ${reader}` })).status).toBe(200);
});

it('refuses to move a run into a project that the token may not write', async () => {
  const { run } = await query(own('si-bands', 'id'));
  expect(await answer(`mutation { moveRuns(ids: ["${run.id}"], project: "secret") { id } }`, outsider)).toContain(
    'FORBIDDEN',
  );
});

it.each(Object.entries(BY_ID))(
  '%s takes an id of another project for one that does not exist',
  async (name, [id, request]) => {
    const unknown = 'x'.repeat(id.length);
    const [real, madeUp] = [id, unknown].map((each) => request(JSON.stringify(each)));
    const refusal = await answer(real, outsider);
    expect(refusal.replaceAll(`\\"${id}\\"`, `\\"${unknown}\\"`)).toBe(await answer(madeUp, outsider));
    expect((await answer(real, reader)).includes('FORBIDDEN')).toBe(name.startsWith('Mutation'));
    const allowed = await answer(real, insider);
    expect(allowed).not.toContain('"errors"');
    expect(allowed).not.toBe(refusal);
  },
);

it('shows the trash only to a token that may write its project', async () => {
  await query(`mutation { deleteRuns(ids: ["${si.id}"]) }`);
  const text = '{ trash { nodes { id } } named: trash(project: "secret") { nodes { id } } }';
  expect(await answer(text, insider)).toContain(si.id);
  for (const token of [outsider, reader])
    expect(await post(url, text, {}, token)).toEqual({ data: { trash: { nodes: [] }, named: { nodes: [] } } });
});

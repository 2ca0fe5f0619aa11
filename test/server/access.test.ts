import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { createToken, revokeToken } from '../../src/store/tokens.js';
import { tarOf, under } from '../support/archives.js';
import { launch, post } from '../support/cli.js';
import { testDatabase } from '../support/database.js';
import { EXAMPLES, smallRun } from '../support/scratch.js';
import { finishedJob, send, testServer, upload } from '../support/server.js';

const JSON_TYPE = { 'content-type': 'application/json' };
const VIEWER = JSON.stringify({ query: '{ viewer { tokenName readableProjects writableProjects } }' });

describe('with no tokens made', async () => {
  const { store } = await testDatabase();
  const { url } = await testServer(store, { corsOrigins: ['https://lab.example'] });
  const ask = (headers: Record<string, string>, at = url) =>
    send(`${at}/graphql`, { ...JSON_TYPE, ...headers }, VIEWER);

  it('is open to its own machine, under its own name alone', async () => {
    expect(JSON.parse((await ask({ origin: url })).body).data.viewer).toEqual({
      tokenName: null,
      readableProjects: null,
      writableProjects: null,
    });
    for (const host of ['other.example', '127.0.0.1.other.example:80']) expect((await ask({ host })).status).toBe(403);
    expect((await send(`${url}/health`, { host: 'other.example' })).status).toBe(403);
  });

  it("refuses another site's writes, and answers a listed site", async () => {
    const foreign: Record<string, string>[] = [
      { origin: 'https://other.example' },
      { origin: 'null' },
      { 'sec-fetch-site': 'cross-site' },
    ];
    for (const headers of foreign) {
      expect(await ask(headers)).toMatchObject({
        status: 403,
        headers: expect.not.objectContaining({ 'access-control-allow-origin': expect.anything() }),
      });
      expect((await send(`${url}/uploads?name=a.tar`, headers, 'x')).status).toBe(403);
    }
    const origin = 'https://lab.example';
    expect(await send(`${url}/graphql`, { origin }, undefined, 'OPTIONS')).toMatchObject({
      status: 204,
      headers: { 'access-control-allow-origin': origin },
    });
    expect(await ask({ origin })).toMatchObject({ status: 200, headers: { 'access-control-allow-origin': origin } });
  });

  it('lets any site only read under `*`', async () => {
    const { body } = await ask(
      { origin: 'https://other.example' },
      (await testServer(store, { corsOrigins: ['*'] })).url,
    );
    expect(JSON.parse(body).data.viewer.writableProjects).toEqual([]);
  });

  it('will not face the network, unless public and read-only', async () => {
    await expect(testServer(store, { host: '0.0.0.0' })).rejects.toThrow(/token create/);
    await expect(testServer(store, { publicUrl: 'https://db.example' })).rejects.toThrow(/token create/);
    const open = await testServer(store, { isPublic: true });
    expect((await ask({ host: 'db.example' }, open.url)).status).toBe(200);
    await expect(upload(open.url, 'name=a.tar', 'x')).rejects.toThrow(/^403/);
  });
});

describe('with tokens', async () => {
  const { store, ingest, flags } = await testDatabase();
  await ingest([join(EXAMPLES, 'water-relax')], { project: 'a' });
  const { url, logged } = await testServer(store);
  const make = async (projects: string[] | null, canWrite: boolean) =>
    (await createToken(store.database, { name: 'test', projects, canWrite })).secret;
  const [readsA, writesB] = [await make(['a'], false), await make(['b'], true)];
  const bearer = (secret: string) => ({ authorization: `Bearer ${secret}` });

  it('asks for one everywhere but /health', async () => {
    for (const path of ['/graphql?query={version}', '/metrics', '/files/x/y', '/uploads/known']) {
      for (const headers of [{}, bearer('cqdb_wrong')]) expect((await send(url + path, headers)).status).toBe(401);
    }
    expect((await send(`${url}/health`)).status).toBe(200);
  });

  it('holds downloads, uploads, jobs and subscriptions to their projects', async () => {
    const { data } = await post(url, '{ runs { nodes { sources { file { url } } } } }', {}, readsA);
    const address = data.runs.nodes[0].sources[0].file.url;
    expect([(await send(address, bearer(readsA))).status, (await send(address, bearer(writesB))).status]).toEqual([
      200, 404,
    ]);
    const archive = tarOf(under('si', smallRun()));
    for (const token of [readsA, writesB])
      await expect(upload(url, 'name=si.tar&project=a', archive, token)).rejects.toThrow(/^403/);
    expect((await send(`${url}/uploads/known?project=a`, bearer(writesB))).status).toBe(403);
    const id = await upload(url, 'name=si.tar&project=b', archive, writesB);
    await finishedJob(url, id, writesB);
    expect((await post(url, `{ job(id: "${id}") { id } jobs { id } }`, {}, readsA)).data).toEqual({
      job: null,
      jobs: [],
    });
    const subscription = JSON.stringify({ query: `subscription { job(id: "${id}") { name } }` });
    expect(
      (await send(`${url}/graphql`, { ...JSON_TYPE, ...bearer(readsA), accept: 'text/event-stream' }, subscription))
        .body,
    ).toContain('NOT_FOUND');
  });

  it("leaves alone a run that was moved out of a sender's reach", async () => {
    const archive = tarOf(under('moved', smallRun()));
    const [{ id }] = (await finishedJob(url, await upload(url, 'name=m.tar&project=b', archive, writesB), writesB))
      .report.runs;
    await (await store.database.client()).run.update({ where: { id }, data: { project: 'a' } });
    const { report } = await finishedJob(
      url,
      await upload(url, 'name=m.tar&project=b&species=1=Ge', archive, writesB),
      writesB,
    );
    expect(report.added).toBe(1);
    expect(await (await store.database.client()).run.findUnique({ where: { id } })).toMatchObject({ formula: 'Si2' });
  });

  it('keeps a browser signed in, on its own pages alone', async () => {
    const [set] = (await send(`${url}/session`, bearer(readsA), undefined, 'POST')).headers['set-cookie'];
    expect(set).toMatch(/HttpOnly; SameSite=Strict/);
    const cookie = set.split(';')[0];
    expect((await send(`${url}/graphql?query={version}`, { cookie })).status).toBe(200);
    expect((await send(`${url}/graphql?query={version}`, { cookie, 'sec-fetch-site': 'same-site' })).status).toBe(401);
  });

  it('stores and logs no secret, revokes at once, and stays closed when the last token goes', async () => {
    const secret = (
      await launch(['token', 'create', 'ada', '--project', 'a', '--write', ...flags]).ended
    ).stdout.trim();
    expect((await post(url, '{ viewer { tokenName writableProjects } }', {}, secret)).data.viewer).toEqual({
      tokenName: 'ada',
      writableProjects: ['a'],
    });
    const listed = (await launch(['token', 'list', ...flags]).ended).stdout;
    expect(listed).toMatch(/ada +write +a /);
    expect(
      listed + logged.join() + JSON.stringify(await (await store.database.client()).token.findMany()),
    ).not.toContain(secret.slice(5));
    expect((await launch(['token', 'revoke', 'ada', ...flags]).ended).status).toBe(0);
    expect((await post(url, '{ version }', {}, secret)).errors[0].extensions.code).toBe('UNAUTHENTICATED');
    for (const { id } of await (await store.database.client()).token.findMany({ where: { revokedAt: null } }))
      await revokeToken(store.database, id);
    expect((await send(`${url}/graphql?query={version}`)).status).toBe(401);
  });
});

import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { createToken } from '../../src/store/tokens.js';
import { tarOf, under } from '../support/archives.js';
import { EXAMPLES, smallRun } from '../support/scratch.js';
import { click, enter, launch, settled, testSite, walkViews } from './browser.js';

const open = await launch();
const MARKUP = '<img src=x onerror=alert(1)>';
const mainText = (page) => page.locator('main').innerText();

function filesOf(example: string) {
  const folder = join(EXAMPLES, example);
  return Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'utf8')]));
}

async function drop(page, name: string, content: Buffer) {
  const dataTransfer = await page.evaluateHandle(
    ([fileName, bytes]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([Uint8Array.from(atob(bytes), (each) => each.charCodeAt(0))], fileName));
      return transfer;
    },
    [name, content.toString('base64')],
  );
  await page.dispatchEvent('main', 'dragover', { dataTransfer });
  await page.getByText('Drop to ingest').waitFor();
  await page.dispatchEvent('main', 'drop', { dataTransfer });
}

test('an empty database says how to fill it, and takes a dropped archive whose markup stays text', async () => {
  const site = await testSite([]);
  const page = await open(site.url);
  expect(await mainText(page)).toContain('conquestdb ingest');

  const water = Object.entries(filesOf('water-relax')).map(([name, text]) => [
    name,
    text.replaceAll(/hydrogen?/g, '<b>Hydr').replace(/(title\W+)water/i, '$1<u>title</u>'),
  ]);
  const files = Object.fromEntries(water);
  await drop(
    page,
    'calcs.tar',
    tarOf({ ...under(`calcs/${MARKUP}`, files), ...under('calcs/bad', { ...smallRun(), 'coords.dat': 'none' }) }),
  );
  await page.getByText('2 added, 0 updated, 0 unchanged; not all could be read').waitFor();
  await settled(page);
  expect(await page.getByRole('alert').innerText()).toContain('coords.dat');

  await click(page, 'link', `calcs/${MARKUP}`);
  expect(await page.locator('.page-head').innerText()).toMatch(/<img src=x.*<u>title<\/u>/s);
  await click(page, 'link', 'Structure');
  expect(await page.getByText(/^Legend:/).textContent()).toContain('<b>H');
  expect(await page.locator('main :is(img, b, u)').count()).toBe(0);
  await click(page, 'link', 'Runs');
  expect(await mainText(page)).toMatch(/<img src=x.*<u>title<\/u>/s);
  expect(await page.locator('main :is(img, b, u)').count()).toBe(0);
});

test('a chosen file goes to its project with its tags, and a damaged archive tells why it failed', async () => {
  const site = await testSite([]);
  const page = await open(`${site.url}/uploads`);
  const send = (name: string, buffer: Buffer) =>
    page.locator('[type=file]').setInputFiles({ name, buffer, mimeType: '' });
  await enter(page, 'Project', 'oxides');
  await enter(page, /^Tags/, 'paper, new');
  await send('h.xyz', Buffer.from('1\n\nH 0 0 0\n'));
  await page.getByText('1 added').waitFor();
  expect((await site.query('{ runs { nodes { project tags } } }')).runs.nodes).toEqual([
    { project: 'oxides', tags: ['new', 'paper'] },
  ]);
  await send('cut.tar.gz', Buffer.from([0x1f, 0x8b, 8, 0, 1, 2, 3]));
  expect(await page.getByRole('article', { name: 'cut.tar.gz', exact: true }).getByRole('alert').innerText()).toMatch(
    /cannot be unpacked/,
  );
  await click(page, 'link', 'Runs');
  await click(page, 'link', /^h/);
  expect(await walkViews(page)).toEqual(expect.arrayContaining(['Summary', 'Structure']));
});

test('a run is annotated, renamed, tagged, moved and deleted', async () => {
  const site = await testSite([join(EXAMPLES, 'si-cutoff')]);
  const page = await open(await site.runUrl('si-cutoff/20'));
  const runs = async () => (await site.query('{ runs { nodes { name project tags note } } }')).runs.nodes;
  await click(page, 'button', 'Note');
  await page.getByRole('textbox').fill(MARKUP);
  await click(page, 'button', 'Save');
  expect(await page.locator('blockquote').innerText()).toBe(MARKUP);
  await click(page, 'button', 'Rename');
  await enter(page, 'Name', 'si-cutoff/40');
  expect(await page.getByRole('alert').innerText()).toContain('si-cutoff/40');
  await enter(page, 'Name', 'coarse');
  await click(page, 'button', 'Tag');
  await enter(page, /^Tags to add/, 'old, test');
  await click(page, 'button', 'Tag');
  await click(page, 'checkbox', 'Remove old');
  await click(page, 'button', 'Save');
  await click(page, 'button', 'Move');
  await enter(page, 'To the project', 'attic');
  expect(await runs()).toContainEqual({ name: 'coarse', project: 'attic', tags: ['test'], note: MARKUP });

  await click(page, 'link', 'Runs');
  await click(page, 'checkbox', /^test /);
  await click(page, 'checkbox', 'Tick coarse');
  await click(page, 'button', 'Clear filters');
  await click(page, 'checkbox', /^default /);
  await click(page, 'checkbox', 'Tick si-cutoff/40');
  await click(page, 'button', 'Delete');
  await click(page, 'button', 'Delete');
  expect((await runs()).map(({ name }) => name)).toEqual(['si-cutoff/60', 'si-cutoff/100']);
  expect(await page.locator('.run-name').allInnerTexts()).toEqual(['si-cutoff/60', 'si-cutoff/100']);
});

test('a token signs in to the view that was asked for, and gives only its rights', async () => {
  const site = await testSite([join(EXAMPLES, 'si-bands')]);
  const reader = await createToken(site.store.database, { name: 'visitor', canWrite: false, projects: null });
  const writer = await createToken(site.store.database, { name: 'ada', canWrite: true, projects: ['default'] });
  const page = await open(await site.runUrl('si-bands', '/dos'), { expected: /status of 401/ });
  const writing = () =>
    page
      .getByRole('button', { name: 'Delete' })
      .or(page.getByRole('link', { name: 'Upload' }))
      .count();
  await enter(page, 'Token', 'cqdb_wrong');
  expect(await page.getByRole('alert').innerText()).toContain('unknown');
  await enter(page, 'Token', reader.secret);
  expect(await mainText(page)).toContain('Density of states');
  expect(await page.getByRole('banner').innerText()).toContain('visitor (read-only)');
  expect(await writing()).toBe(0);
  expect((await page.request.get((await page.getByLabel('Download CSV').getAttribute('href'))!)).status()).toBe(200);

  await page.getByRole('button', { name: 'Sign out' }).click();
  await enter(page, 'Token', writer.secret);
  await click(page, 'link', 'si-bands');
  expect(await writing()).toBe(2);
});

import { expect, test } from 'vitest';
import { EXAMPLES, scratchFolder, smallRun, writeFiles } from '../support/scratch.js';
import { choose, click, download, enter, expectSound, fact, launch, settled, testSite } from './browser.js';

const open = await launch();
const site = await testSite([EXAMPLES]);
const namesOn = (page) => page.locator('.run-name a').allInnerTexts();

async function search(page, words: string) {
  await page.getByRole('searchbox').fill(words);
  await settled(page);
}

test('the table lists every run, and a failed one with its reason', async () => {
  const page = await open(site.url);
  const { runs } = await site.query('{ runs { nodes { name } } }');
  expect(await namesOn(page)).toEqual(runs.nodes.map(({ name }) => name));
  expect(await page.locator('tr[data-tone=error]').innerText()).toMatch(
    /scf-not-converged.*too many iterations.*Failed/s,
  );
  await expectSound(page);
});

test('filters and sorting live in the address', async () => {
  const page = await open(site.url);
  await click(page, 'checkbox', /^Mn /);
  expect(await namesOn(page)).toEqual(['examples/mno-afm', 'examples/mno-forces']);
  await click(page, 'button', 'Clear filters');
  await click(page, 'checkbox', /^Failed /);
  await click(page, 'checkbox', /^Static /);
  expect(await namesOn(page)).toEqual(['examples/scf-not-converged']);
  await expectSound(page);
  await click(page, 'button', 'Clear filters');
  await enter(page, 'Formula', 'OH2');
  expect(await namesOn(page)).toEqual(['examples/water-relax']);
  await click(page, 'button', 'Clear filters');

  await search(page, 'cutoff');
  await click(page, 'button', 'Add a condition');
  await choose(page, 'Relation', '>=');
  await page.getByRole('combobox', { name: 'Parameter' }).fill('Grid.GridCutoff');
  await enter(page, /^Value/, '60');
  await click(page, 'button', /^Energy/);
  await page.reload();
  await settled(page);
  expect(await namesOn(page)).toEqual(['examples/si-cutoff/60', 'examples/si-cutoff/100']);
  await expectSound(page);
  await search(page, 'nothing like it');
  expect(await page.locator('main').innerText()).toContain('No run matches');
});

test('a long list is paged, and its CSV has every page', async () => {
  const files = Array.from({ length: 60 }, (_, at) =>
    Object.entries(smallRun()).map(([name, text]) => [`many/${100 + at}/${name}`, text]),
  );
  const many = await testSite([`${writeFiles(scratchFolder(), Object.fromEntries(files.flat()))}/many`]);
  const page = await open(many.url);
  expect(await namesOn(page)).toHaveLength(50);
  await click(page, 'button', 'Next page');
  expect(await namesOn(page)).toEqual(Array.from({ length: 10 }, (_, at) => `many/${150 + at}`));
  expect((await download(page, 'CSV')).toString().trim().split('\n')).toHaveLength(61);
});

test('a run is found and opened by keyboard alone, and Back returns to the search', async () => {
  const page = await open(site.url);
  await page.keyboard.press('/');
  await page.keyboard.type('water');
  await settled(page);
  const isOnRun = () => page.evaluate(() => document.activeElement!.matches('.run-name a'));
  for (let presses = 0; presses < 40 && !(await isOnRun()); presses++) await page.keyboard.press('Tab');
  await page.keyboard.press('Enter');
  await settled(page);
  expect(await page.locator('h1').innerText()).toBe('examples/water-relax');
  await page.goBack();
  await settled(page);
  expect(await namesOn(page)).toEqual(['examples/water-relax']);
});

test('ticked runs are compared, with their equation of state', async () => {
  const page = await open(`${site.url}/?search=si-eos`);
  await click(page, 'checkbox', 'Tick all on this page');
  await click(page, 'link', 'Compare');
  expect(await page.locator('tbody tr').count()).toBe(7);
  await click(page, 'link', 'Equation of state');
  await choose(page, 'Model', 'vinet');
  const { compare } = await site.query(
    '{ compare(where: { search: "si-eos" }) { equationOfState(model: VINET) { bulkModulus } } }',
  );
  expect(await fact(page, 'B₀')).toContain(`${compare.equationOfState.bulkModulus.toFixed(2)} ±`);
});

test('a series shows the parameter that differs, and where it converges', async () => {
  const page = await open(`${site.url}/?search=si-cutoff`, {
    viewport: { width: 820, height: 1100 },
    colorScheme: 'dark',
  });
  await expectSound(page);
  await click(page, 'checkbox', 'Tick all on this page');
  await click(page, 'link', 'Compare');
  await click(page, 'link', 'Parameters');
  expect(await page.locator('th').allInnerTexts()).toContain('Grid.GridCutoff');
  await click(page, 'link', 'Convergence');
  await enter(page, /^Tolerance/, '0.0005');
  expect(await fact(page, 'Within the tolerance')).toBe('from Grid.GridCutoff = 60');
  await expectSound(page);
});

test('“Show query” opens GraphiQL with a query that runs, with no internet', async () => {
  const page = await open(`${site.url}/?status=FAILED&search=SCF`);
  const [graphiql] = await Promise.all([page.context().waitForEvent('page'), page.getByText('Show query').click()]);
  await graphiql.locator('.graphiql-query-editor').getByText('statuses').waitFor();
  await graphiql.locator('.graphiql-execute-button').click();
  await expect(
    graphiql.locator('.result-window').getByText('examples/scf-not-converged').waitFor(),
  ).resolves.toBeUndefined();
});

test('the theme follows the system until another is chosen', async () => {
  const page = await open(site.url, { colorScheme: 'dark' });
  const theme = () => page.locator('html').getAttribute('data-theme');
  expect(await theme()).toBe('dark');
  await click(page, 'button', 'Dark theme');
  await page.reload();
  expect(await theme()).toBe('light');
});

test('a server that does not answer is told of, and tried again', async () => {
  const page = await open(site.url, { expected: /Failed to load resource/ });
  await page.context().setOffline(true);
  await search(page, 'water');
  expect(await page.getByRole('alert').innerText()).toContain('The server does not answer');
  await page.context().setOffline(false);
  await click(page, 'button', 'Try again');
  expect(await namesOn(page)).toEqual(['examples/water-relax']);
});

test('addresses that make no sense show what is wrong', async () => {
  const page = await open(`${site.url}/runs/no%such/dos`);
  expect(await page.locator('main').innerText()).toContain('There is no such run');
  for (const [path, text] of [
    ['/?page=99&sort=x&status=constructor', 'past the last'],
    ['/compare', 'Tick two or more runs'],
    ['/compare?runs=a,b', 'This could not be shown'],
  ]) {
    await page.goto(site.url + path);
    await settled(page);
    expect(await page.locator('main').innerText()).toContain(text);
  }
});

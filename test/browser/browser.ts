import { existsSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium, type BrowserContextOptions, type Locator, type Page } from 'playwright-core';
import { expect, onTestFinished } from 'vitest';
import { afterFile } from '../support/clean-up.js';
import { testDatabase } from '../support/database.js';
import { testServer } from '../support/server.js';

const NO_WEBGL = ['--disable-gpu', '--disable-3d-apis'];

function findChromium() {
  const onPath = (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)));
  const path = process.env.CHROMIUM ?? onPath.find((each) => existsSync(each));
  if (!path) throw new Error('These tests need Chromium, on PATH or named in $CHROMIUM.');
  return path;
}

export async function launch(flags = NO_WEBGL) {
  const browser = await chromium.launch({ executablePath: findChromium(), args: ['--disable-quic', ...flags] });
  afterFile(() => browser.close());

  /** A page that fails its test on a console error, other than `expected` ones, or a request that leaves the server. */
  return async (url: string, { expected, ...options }: BrowserContextOptions & { expected?: RegExp } = {}) => {
    const context = await browser.newContext({ viewport: { width: 1366, height: 768 }, ...options });
    const faults: string[] = [];
    const { origin } = new URL(url);
    context.setDefaultTimeout(40_000);
    context.on('console', (message) => {
      if (message.type() === 'error' && !expected?.test(message.text())) faults.push(message.text());
    });
    context.on('weberror', (error) => faults.push(String(error.error().stack)));
    context.on('request', (request) => {
      const address = new URL(request.url());
      if (address.protocol !== 'data:' && address.origin !== origin) faults.push(`A request to ${address.href}`);
    });
    onTestFinished(async () => {
      await context.close();
      expect(faults).toEqual([]);
    });
    const page = await context.newPage();
    await page.goto(url);
    await settled(page);
    return page;
  };
}

export async function testSite(paths: string[]) {
  const database = await testDatabase(paths);
  const { url } = await testServer(database.store);
  const runUrl = async (name: string, view = '') => `${url}/runs/${(await database.select(name, 'id')).id}${view}`;
  return { ...database, url, runUrl };
}

/** Waits until nothing has been loading for a few frames, since one answer may start the next request. */
export async function settled(page: Page) {
  await page.evaluate(async () => {
    for (let calm = 0; calm < 5;) {
      await new Promise(requestAnimationFrame);
      calm = !document.querySelector('main') || document.querySelector('[aria-busy=true], .plot:empty') ? 0 : calm + 1;
    }
  });
}

export async function click(page: Page, role: 'button' | 'link' | 'checkbox', name: string | RegExp) {
  const scope = (await page.locator('dialog').count()) > 0 ? page.locator('dialog') : page;
  await scope.getByRole(role, { name, exact: true }).click();
  await settled(page);
}

export async function enter(page: Page, label: string | RegExp, text: string) {
  const input = page.getByLabel(label, { exact: true }).and(page.locator('input'));
  await input.fill(text);
  await input.press('Enter');
  await settled(page);
}

export async function choose(page: Page, label: string, option: string) {
  await page.getByRole('combobox', { name: label }).selectOption(option);
  await settled(page);
}

export function fact(page: Page, name: string) {
  return page.locator(`dt:text-is("${name}") + dd`).innerText();
}

export async function download(page: Page, label: string, within: Page | Locator = page) {
  const button = within.getByLabel(`Download ${label}`, { exact: true }).first();
  const [file] = await Promise.all([page.waitForEvent('download'), button.click()]);
  return readFileSync(await file.path());
}

/** The columns of the first figure's CSV, by name. */
export async function figureColumns(page: Page): Promise<Record<string, number[]>> {
  const [head, ...rows] = (await download(page, 'CSV')).toString().trim().split('\n');
  const names = head.match(/"[^"]*"|[^,]+/g)!.map((name) => name.replaceAll('"', ''));
  return Object.fromEntries(names.map((name, at) => [name, rows.map((row) => parseFloat(row.split(',')[at]))]));
}

/** The view shows no failure and fits the window, its queries run as they stand, and its files are there. */
export async function expectSound(page: Page) {
  const where = page.url();
  expect(await page.locator('.failure, .state:has-text("Nothing to draw")').allInnerTexts(), where).toEqual([]);
  expect(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth), where).toBe(true);
  const hrefs = (selector: string) =>
    page.locator(selector).evaluateAll((links: HTMLAnchorElement[]) => links.map(({ href }) => href));
  const queries = await hrefs('a:has-text("Show query")');
  expect(queries.length, where).toBeGreaterThan(0);
  for (const href of queries) {
    const reply = await page.request.get(href, { headers: { accept: 'application/json' } });
    expect((await reply.json()).errors, decodeURIComponent(href)).toBeUndefined();
  }
  expect(await page.getByLabel(/^Download /).count(), where).toBeGreaterThan(0);
  for (const href of await hrefs('a[download]:not([download$=".png"])'))
    expect((await page.request.get(href)).status(), href).toBe(200);
}

/** Opens each view in the list of views, and gives their names. */
export async function walkViews(page: Page, except: string[] = []) {
  const names = await page.getByRole('navigation', { name: 'Views' }).getByRole('link').allInnerTexts();
  for (const name of names.filter((each) => !except.includes(each))) {
    await page.getByRole('navigation', { name: 'Views' }).getByRole('link', { name, exact: true }).click();
    await settled(page);
    await expectSound(page);
  }
  return names;
}

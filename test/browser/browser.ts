import { existsSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium, type BrowserContextOptions, type Locator, type Page } from 'playwright-core';
import { expect, onTestFinished } from 'vitest';
import { untilCalm } from '../../bench/support/until-calm.mjs';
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
    await visit(page, url);
    return page;
  };
}

export async function testSite(paths: string[]) {
  const database = await testDatabase(paths);
  const { url } = await testServer(database.store);
  const runUrl = async (name: string, view = '') => `${url}/runs/${(await database.select(name, 'id')).id}${view}`;
  return { ...database, url, runUrl };
}

export async function settled(page: Page) {
  await page.evaluate(untilCalm);
}

export async function visit(page: Page, url: string) {
  await page.goto(url);
  await settled(page);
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
export async function figureColumns(page: Page, within: Page | Locator = page): Promise<Record<string, number[]>> {
  const [head, ...rows] = (await download(page, 'CSV', within)).toString().trim().split('\n');
  const names = head.match(/"[^"]*"|[^,]+/g)!.map((name) => name.replaceAll('"', ''));
  return Object.fromEntries(names.map((name, at) => [name, rows.map((row) => parseFloat(row.split(',')[at]))]));
}

/** What stands outside the window or its card, other than in a part that scrolls. */
function clipped(): string[] {
  const scrolls = (element: Element | null): boolean =>
    element !== null &&
    element !== document.body &&
    (getComputedStyle(element).overflowX === 'auto' || scrolls(element.parentElement));
  const cut = [
    ...document.querySelectorAll('a, button, input, select, h1, h2, dt, dd, table, canvas, .plot > svg'),
  ].filter((element) => {
    const edge = element.closest('.card')?.getBoundingClientRect().right ?? innerWidth;
    return element.getBoundingClientRect().right > edge + 1 && !scrolls(element);
  });
  const isWide = document.documentElement.scrollWidth > innerWidth;
  return [...cut.map(({ outerHTML }) => outerHTML.slice(0, 100)), ...(isWide ? ['the page'] : [])];
}

async function expectShown(page: Page) {
  const where = page.url();
  expect.soft(await page.locator('.failure, .state:has-text("no data for")').allInnerTexts(), where).toEqual([]);
  expect.soft(await page.evaluate(clipped), where).toEqual([]);
}

/** The view shows no failure and fits the window, its queries run as they stand, and its files are there. */
export async function expectSound(page: Page) {
  const where = page.url();
  await expectShown(page);
  const hrefs = (selector: string) =>
    page.locator(selector).evaluateAll((links: HTMLAnchorElement[]) => links.map(({ href }) => href));
  const queries = await hrefs('a:has-text("Show query")');
  expect(queries.length, where).toBeGreaterThan(0);
  for (const href of queries) {
    const reply = await page.request.get(href, { headers: { accept: 'application/json' } });
    expect((await reply.json()).errors, decodeURIComponent(href)).toBeUndefined();
  }
  expect(await page.getByLabel(/^Download /).count(), where).toBeGreaterThan(0);
  for (const href of await hrefs('a[download]:not([download$=".png"], [download$=".pdf"])'))
    expect((await page.request.get(href)).status(), href).toBe(200);
}

/** Opens each view in the list of views, which has to show no failure and to fit the window. It gives their names. */
export async function walkViews(page: Page, check?: (name: string) => Promise<void>) {
  const links = page.getByRole('navigation', { name: 'Views' }).getByRole('link');
  const names = await links.allInnerTexts();
  for (const [at, name] of names.entries()) {
    await links.nth(at).dispatchEvent('click', { button: 0 });
    await settled(page);
    expect.soft(await page.locator('.views [aria-current]').allInnerTexts()).toEqual([name]);
    await expectShown(page);
    const bare = page.locator('.card:has(table)').filter({ hasNot: page.getByLabel(/^Download .*(CSV|\.csv)$/) });
    expect.soft(await bare.locator('h2').allInnerTexts(), `Tables without a CSV in ${page.url()}`).toEqual([]);
    await check?.(name);
  }
  return names;
}

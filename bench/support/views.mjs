// Opens every view of the dashboard for one run, in Chromium.
import { chromium } from 'playwright-core';
import { ask, serve } from './server.mjs';
import { untilCalm } from './until-calm.mjs';

/** For the only run of a database: a map from each view's name to { seconds, failure }. */
export async function timeViews(db) {
  const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? '/usr/bin/chromium' });
  const { url, stop } = await serve(db);
  try {
    const [{ id }] = (await ask(url, '{ runs { nodes { id } } }')).runs.nodes;
    const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
    const times = new Map();
    const time = async (name, open) => {
      const start = performance.now();
      await open();
      await page.evaluate(untilCalm);
      const seconds = (performance.now() - start) / 1000;
      times.set(name, { seconds, failure: (await page.locator('.failure').allInnerTexts()).join(' ') });
    };
    await time('The first page', () => page.goto(`${url}/runs/${id}`));
    const links = page.getByRole('navigation', { name: 'Views' }).getByRole('link');
    for (const [at, name] of (await links.allInnerTexts()).entries())
      await time(name, () => links.nth(at).dispatchEvent('click', { button: 0 }));
    return times;
  } finally {
    await Promise.all([browser.close(), stop()]);
  }
}

// Opens every view of the dashboard for one run, in Chromium.
import { chromium } from 'playwright-core';
import { ask, withServer } from './server.mjs';

/** Runs in the page. It waits until nothing has been loading for a few frames, since one answer may start the next request. */
async function untilCalm() {
  for (let calm = 0; calm < 5;) {
    await new Promise(requestAnimationFrame);
    calm = !document.querySelector('main') || document.querySelector('[aria-busy=true], .plot:empty') ? 0 : calm + 1;
  }
}

/** For the only run of a database: a map from each view's name to { seconds, failure }. `onView(page, name)` may look at it. */
export function timeViews(db, onView) {
  return withServer(db, async (url) => {
    const [{ id }] = (await ask(url, '{ runs { nodes { id } } }')).runs.nodes;
    const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? '/usr/bin/chromium' });
    try {
      const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
      const times = new Map();
      const time = async (name, open) => {
        const start = performance.now();
        await open();
        await page.evaluate(untilCalm);
        const seconds = (performance.now() - start) / 1000;
        times.set(name, { seconds, failure: (await page.locator('.failure').allInnerTexts()).join(' ') });
        await onView?.(page, name);
      };
      await time('The first page', () => page.goto(`${url}/runs/${id}`));
      const links = page.getByRole('navigation', { name: 'Views' }).getByRole('link');
      for (const [at, name] of (await links.allInnerTexts()).entries())
        await time(name, () => links.nth(at).dispatchEvent('click', { button: 0 }));
      return times;
    } finally {
      await browser.close();
    }
  });
}

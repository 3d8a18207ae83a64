import { pathToFileURL } from 'node:url';
import { BROWSER } from '@nearblue/testing';
import axe from 'axe-core';
import { chromium } from 'playwright-core';

/** It can reach no host but loopback. */
const launch = () =>
  chromium.launch({
    executablePath: BROWSER,
    args: [
      '--disable-quic',
      '--no-proxy-server',
      '--host-resolver-rules=MAP rebound.test 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
    ],
  });

/** A console in a browser of its own. `faults` gathers script errors, breaches of policy and requests to elsewhere. */
export async function openConsole(url, options = {}) {
  const browser = await launch();
  const context = await browser.newContext({
    baseURL: url,
    viewport: { width: 1440, height: 900 },
    ...options,
  });
  // Two busy cores can take this long over a run.
  context.setDefaultTimeout(Number(process.env.NEARBLUE_BROWSER_WAIT_MS ?? 180_000));
  const [page, faults] = [await context.newPage(), []];
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('console', (line) => /Content Security/i.test(line.text()) && faults.push(line.text()));
  page.on('request', (request) => {
    if (!/^(data|blob):/.test(request.url()) && !request.url().startsWith(url))
      faults.push(request.url());
  });
  await page.goto('/');
  return { page, faults, close: () => browser.close() };
}

/** What axe-core finds against WCAG 2.1 AA in the page as it stands. */
export async function barriersIn(page) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(
    `axe.run({ runOnly: ['wcag2a', 'wcag2aa', 'wcag21a', 'wcag21aa'] })`,
  );
  return violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
}

/** What a real browser makes of a saved page. */
export async function inBrowser(path) {
  const browser = await launch();
  try {
    // With the page's own policy off, only its escaping stands between text and markup.
    const page = await browser.newPage({ bypassCSP: true });
    const requests = [];
    page.on('request', (request) => requests.push(request.url()));
    await page.goto(pathToFileURL(path).href);
    return {
      requests: requests.filter((url) => !url.startsWith('data:')).length,
      text: await page.locator('body').innerText(),
      planted: await page.locator('script, marquee, [onerror]').count(),
      plots: await page
        .locator('figure svg')
        .evaluateAll(
          (plots) => plots.filter((plot) => plot.getBoundingClientRect().height > 200).length,
        ),
      dots: await page.locator('figure circle').count(),
      maps: await page
        .locator('img')
        .evaluateAll((images) => images.filter((image) => image.naturalWidth > 500).length),
    };
  } finally {
    await browser.close();
  }
}

/** Gives `test` for tests that each build on the last, and would only wait in vain after that has failed. */
export function steps() {
  let stuckAt;
  return (name, body) =>
    test(name, async () => {
      if (stuckAt) throw new Error(`An earlier step failed: ${stuckAt}`);
      stuckAt = name;
      await body();
      stuckAt = undefined;
    });
}

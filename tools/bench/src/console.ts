// The console's first views, each in a new browser: a simulated global 4 km product, and thirty years' Overview.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { createInterface } from 'node:readline';
import { assetPath } from '@nearblue/core/assets';
import { parsePeriods } from '@nearblue/core/periods';
import { SENSOR_IDS } from '@nearblue/sensors';
import { writeDecades } from '@nearblue/simulator';
import { chromium } from 'playwright-core';
import { newStore, timeCommand } from './command';
import { mappedDays } from './composites';
import { publishAll } from './status';
import { SENSOR } from './swaths';

const TRIES = 3;
const SCREENS = { laptop: { width: 1280, height: 720 }, wall: { width: 3840, height: 2160 } };

/** Has every thread say how long each whole file is that it reads from a product. */
const REPORT_READS = `data:text/javascript,${encodeURIComponent(`
  import fs from 'node:fs';
  import { syncBuiltinESMExports } from 'node:module';
  const { readFile } = fs.promises;
  fs.promises.readFile = async (path, ...rest) => {
    const bytes = await readFile(path, ...rest);
    if (String(path).includes('/products/')) fs.writeSync(2, 'read ' + bytes.length + '\\n');
    return bytes;
  };
  syncBuiltinESMExports();`)}`;

/** The time from the navigation until the frame after an element has appeared. */
const notePaint = (selector: string) => `window.painted = new Promise((resolve, reject) => {
  setTimeout(reject, 60000, new Error('The view was not painted in a minute.'));
  new MutationObserver(() => {
    if (document.querySelector('${selector}')) requestAnimationFrame(() => resolve(performance.now()));
  }).observe(document, { subtree: true, childList: true, attributeFilter: ['aria-busy'] });
});`;

/** The map stops being busy when every tile in view is drawn. */
const MAP = { path: '/map', selector: '[aria-label="Map"][aria-busy="false"]' };
const OVERVIEW = { path: '/', selector: '[role="grid"]' };

async function withConsole<T>(store: string, use: (url: string) => Promise<T>) {
  const args = ['--import', REPORT_READS, assetPath('dist/cli.js'), 'up', '--port', '0'];
  const up = spawn(process.execPath, [...args, '--store', store], { stdio: 'pipe' });
  const [closed, said] = [once(up, 'close'), [] as string[]];
  let readBytes = 0;
  const listening = new Promise<string>((resolve, reject) => {
    createInterface(up.stderr).on('line', (line) => {
      said.push(line);
      readBytes += Number(/^read (\d+)/.exec(line)?.[1] ?? 0);
      const url = /console is listening at (http\S+)/.exec(line)?.[1];
      if (url) resolve(url);
    });
    void closed.then(() => reject(new Error(said.join('\n'))));
  });
  try {
    return { ...(await use(await listening)), readBytes };
  } finally {
    up.kill('SIGINT');
    await closed;
  }
}

async function firstView(url: string, viewport: { width: number; height: number }, view = MAP) {
  const browser = await chromium.launch({
    executablePath: process.env.NEARBLUE_BROWSER ?? '/usr/bin/chromium',
    args: ['--disable-gpu', '--disable-quic', '--no-proxy-server'].concat(
      '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
    ),
  });
  try {
    const page = await browser.newPage({ viewport });
    await page.addInitScript(notePaint(view.selector));
    await page.goto(new URL(view.path, url).href, { waitUntil: 'commit' });
    const ms = await page.evaluate<number>('painted');
    if ((await page.getByRole('alert').count()) > 0)
      throw new Error(await page.getByRole('alert').first().innerText());
    const sent = await page.evaluate<{ name: string; transferSize: number }[]>(
      `performance.getEntriesByType('resource').map((entry) => entry.toJSON())`,
    );
    const bytesOf = (part: string) =>
      sent.reduce(
        (sum, { name, transferSize }) => sum + (name.includes(part) ? transferSize : 0),
        0,
      );
    return { ms, tileBytes: bytesOf('/maps/tile'), allBytes: bytesOf('/') };
  } finally {
    await browser.close();
  }
}

async function measure(label: string, store: string, screen: keyof typeof SCREENS, tries: number) {
  const mb = (bytes: number) => `${(bytes / 1e6).toFixed(1)} MB`;
  for (let i = 0; i < tries; i++) {
    const view = await withConsole(store, (url) => firstView(url, SCREENS[screen]));
    console.log(
      `${label}, ${screen}: painted in ${(view.ms / 1000).toFixed(2)} s; ${mb(view.readBytes)} read from the store; ` +
        `${mb(view.tileBytes)} of tiles sent, ${mb(view.allBytes)} in all`,
    );
  }
}

export async function benchConsole(scratch: string): Promise<void> {
  const [store, source] = [
    join(scratch, 'console'),
    await mappedDays(join(scratch, 'console-archive'), '4km', 1),
  ];
  const output = timeCommand('Making a SIMULATED global 4 km reflectance', [
    ...['reprocess', '--sensor', SENSOR.id, '--period', '2012-OND', '--products', 'reflectance'],
    ...['--store', store, '--source', source],
  ]);
  const zarr = /Zarr +(.+)/.exec(output)?.[1];
  if (!zarr) throw new Error(`The run named no product:\n${output}`);
  await measure('With its overview', store, 'laptop', TRIES);
  await measure('With its overview', store, 'wall', 1);
  await rm(join(dirname(zarr), 'overviews'), { recursive: true });
  await measure('Without', store, 'laptop', 2);
}

/** Ten sensors of 350 months, each with the default products' manifests. */
export async function benchOverview(scratch: string): Promise<void> {
  const [store, months] = [newStore(scratch, 'overview'), '1997-09..2026-10'];
  for (const sensor of SENSOR_IDS.slice(0, 10)) {
    const source = join(scratch, 'overview-archive', sensor);
    await writeDecades(source, {
      ...{ resolution: '1deg', bbox: [0, 0, 2, 2], months, trend: 0, seed: 1 },
      sensors: [{ sensor, months, error: 0 }],
    });
    const products = ['reflectance', 'uv-reflectance', 'attenuation'];
    await publishAll(store, { source, sensor, periods: parsePeriods(months), products });
  }
  await withConsole(store, async (url) => {
    for (const visit of ['as `up` starts', 'later', 'later', 'later']) {
      const { ms } = await firstView(url, SCREENS.laptop, OVERVIEW);
      console.log(`3,500 SIMULATED periods, ${visit}: painted in ${(ms / 1000).toFixed(2)} s`);
    }
    // Any write has the store read again.
    const headers = { 'content-type': 'application/json' };
    const body = JSON.stringify({ sensor: '', period: '', run: '' });
    await fetch(`${url}/api/overview/dismiss`, { method: 'POST', headers, body });
    const { ms } = await firstView(url, SCREENS.laptop, OVERVIEW);
    console.log(`The same while the store is read again: ${(ms / 1000).toFixed(2)} s`);
    return {};
  });
}

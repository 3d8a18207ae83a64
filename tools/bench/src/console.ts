// The first view of a simulated global 4 km product: a new `up` and a new browser each time.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { createInterface } from 'node:readline';
import { assetPath } from '@nearblue/core/assets';
import { chromium } from 'playwright-core';
import { timeCommand } from './command';
import { mappedDays } from './composites';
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

/** The map stops being busy when every tile in view is drawn. The time is from the navigation. */
const NOTE_PAINT = `window.painted = new Promise((resolve, reject) => {
  setTimeout(reject, 60000, new Error('The map was not painted in a minute.'));
  new MutationObserver(() => {
    if (document.querySelector('[aria-label="Map"][aria-busy="false"]')) resolve(performance.now());
  }).observe(document, { subtree: true, attributeFilter: ['aria-busy'] });
});`;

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

async function firstView(url: string, viewport: { width: number; height: number }) {
  const browser = await chromium.launch({
    executablePath: process.env.NEARBLUE_BROWSER ?? '/usr/bin/chromium',
    args: ['--disable-gpu', '--disable-quic', '--no-proxy-server'].concat(
      '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
    ),
  });
  try {
    const page = await browser.newPage({ viewport });
    await page.addInitScript(NOTE_PAINT);
    await page.goto(new URL('/map', url).href, { waitUntil: 'commit' });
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

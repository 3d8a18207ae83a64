import { readFileSync } from 'node:fs';
import { writeDecades } from '@nearblue/simulator';
import {
  BUCKET,
  describeWith,
  python,
  scratchFolders,
  SEAWEEDFS,
  startS3,
} from '@nearblue/testing';
import { parse } from 'csv-parse/sync';
import { barriersIn, openConsole, steps } from './browser';
import { useServices } from './servers';

const scratch = scratchFolders();
const ARCHIVE = {
  ...{
    resolution: '1deg',
    bbox: [-60, 20, -56, 24],
    months: '2004-01..2008-12',
    trend: 0.3,
    seed: 1,
  },
  sensors: [
    { sensor: 'seawifs', months: '2004-01..2006-12', error: 1 },
    { sensor: 'modis-aqua', months: '2006-01..2008-12', error: 0 },
  ],
};
/** The corner of four cells. */
const SITE = { lat: 22, lon: -57 };

describe.each(['disk', 'S3'])('on %s', (kind) =>
  describeWith('browser', 'python')('a scientist at the console', () => {
    let s3, source, page, faults, close;
    afterAll(() => close());
    const service = useServices(afterAll);
    afterAll(() => s3?.stop());
    beforeAll(async () => {
      source = scratch();
      await writeDecades(source, ARCHIVE);
      if (kind === 'S3') s3 = await startS3(SEAWEEDFS ? 'SeaweedFS' : 'moto');
      const store = s3 ? `s3://${BUCKET}/console` : scratch();
      const { url } = await service('up', { store, port: 0, threads: 1 }, s3?.env);
      ({ page, faults, close } = await openConsole(url));
    });
    afterEach(() => expect(faults.splice(0)).toEqual([]));

    const step = steps();
    const button = (name) => page.getByRole('button', { name, exact: true });
    const series = () => page.getByRole('region', { name: 'Series' });
    const drawn = () => page.locator('[aria-label="Map"][aria-busy="false"]').waitFor();
    const numbersIn = (within) =>
      within.locator('data').evaluateAll((all) => all.map(({ value }) => Number(value)));
    const nearly = (values, digits = 4) =>
      values.map((one) => (one === null ? null : expect.closeTo(one, digits)));

    /** From the store that the page's own snippet names. */
    async function inXarray(variables, more = {}) {
      const [, path] = /open_zarr\("(.*?)"/.exec(await page.getByText('xr.open_zarr').innerText());
      return python('read_place.py', { path, variables, ...SITE, ...more }, s3?.env);
    }

    async function goTo(text) {
      await page.getByLabel('Position').fill(text);
      await button('Pin').click();
    }

    async function downloaded() {
      const [download] = await Promise.all([
        page.waitForEvent('download'),
        series().getByRole('link', { name: 'CSV' }).click(),
      ]);
      const rows = parse(readFileSync(await download.path()), { columns: true });
      return { rows, values: rows.map(({ Kd_380 }) => (Kd_380 ? Number(Kd_380) : null)) };
    }

    step('makes a record, and sees that it is current', async () => {
      await page.getByRole('link', { name: 'Records' }).click();
      await page.getByRole('link', { name: 'New record' }).click();
      await page.getByLabel('Name', { exact: true }).fill('box');
      for (const { sensor } of ARCHIVE.sensors)
        await page.getByRole('checkbox', { name: sensor }).check();
      await page.getByLabel('Period', { exact: true }).fill(ARCHIVE.months);
      await page.getByLabel('Box').fill(ARCHIVE.bbox.join());
      await page.getByLabel('Source', { exact: true }).fill(source);
      await page.getByText(`--source ${source}`).waitFor();
      faults.push(...(await barriersIn(page)));
      await button('Make the record').click();
      await page
        .getByRole('status', { name: 'State' })
        .getByText(/completed|failed/)
        .waitFor();
      expect(await page.getByRole('alert').allInnerTexts()).toEqual([]);
      await page.getByRole('link', { name: 'Records' }).click();
      await page.getByRole('region', { name: 'box' }).getByText('current').waitFor();
    });

    step("pins a cell, and gets xarray's series with each sensor's years", async () => {
      await page.getByRole('link', { name: 'Maps and series' }).click();
      await goTo(`${SITE.lat}, ${SITE.lon}`);
      const [{ rows, values }, { Kd_380 }] = [await downloaded(), await inXarray(['Kd_380'])];
      expect(Kd_380.filter(Boolean).length).toBeGreaterThan(45);
      expect(values).toEqual(nearly(Kd_380, 7));
      const sensorsIn = (year) =>
        new Set(rows.filter(({ period }) => period.startsWith(year)).map(({ sensors }) => sensors));
      expect([sensorsIn('2004'), sensorsIn('2006')].map((all) => [...all])).toEqual([
        expect.not.arrayContaining([expect.stringContaining('modis')]),
        expect.arrayContaining(['seawifs modis-aqua']),
      ]);
      expect(await series().getByRole('img').getAttribute('aria-label')).toContain(
        'seawifs 2004 to 2006, modis-aqua 2006 to 2008',
      );
      faults.push(...(await barriersIn(page)));
    });

    step("takes a typed box, whose means are xarray's, and draws a region", async () => {
      const box = [-59, 20, -56, 23];
      await goTo(box.join());
      await series().getByText('over 9 cells').waitFor();
      expect((await downloaded()).values).toEqual(
        nearly((await inXarray(['Kd_380'], { box })).mean, 7),
      );

      await button('Draw a region').click();
      await button('Show the whole map').click();
      await drawn();
      const { x, y, width, height } = await page.getByRole('application').boundingBox();
      // The map's four rows fill it but for a margin of a tenth. These are the middle four cells.
      for (const [right, down] of [
        [-1, -1],
        [1, -1],
        [1, 1],
        [-1, 1],
        [-1, -1],
      ])
        await page.mouse.click(
          x + width / 2 + (right * height) / 4.4,
          y + height / 2 + (down * height) / 4.4,
        );
      await series().getByText('over 4 cells').waitFor();
    });

    step(
      'draws the trend, the anomaly and the climatology, with the values of xarray',
      async () => {
        await goTo(`${SITE.lat}, ${SITE.lon}`);
        await page.getByRole('button', { name: /^Work out/ }).click();
        const readout = page.locator('[aria-label="Cell"][aria-busy="false"]').getByLabel('Value');
        for (const view of ['Trend', 'Anomaly', 'Climatology']) {
          const name = `Kd_380_${view.toLowerCase()}`;
          await button(view).click();
          await page.getByRole('figure').getByText(name, { exact: true }).waitFor();
          await drawn();
          await readout.locator('data').waitFor();
          expect(await numbersIn(readout)).toEqual((await inXarray([name]))[name].slice(-1));
        }
        await page.getByRole('slider').fill('2');
        await page.waitForURL(/period=Mar/);
        const march = (await inXarray(['Kd_380_climatology'])).Kd_380_climatology[2];
        await readout.locator(`data[value="${march}"]`).waitFor();

        const names = ['Kd_380_trend', 'Kd_380_trend_unc', 'Kd_380_p'];
        const stored = await inXarray(names);
        expect(await numbersIn(series().getByLabel('Trend'))).toEqual(
          nearly(names.flatMap((name) => stored[name])),
        );
      },
    );

    step('refuses two points, which are neither a cell nor a region', async () => {
      const path = '/api/records/series?name=box&points=21,-59;23,-57';
      const response = await fetch(new URL(path, page.url()));
      expect([response.status, (await response.json()).error]).toEqual([
        400,
        expect.stringContaining('three or more corners'),
      ]);
    });

    step(
      "finds the record in a rerun's plan when a file is revised, and makes it current",
      async () => {
        const sensors = [{ sensor: 'modis-aqua', months: '2008-12', error: 0 }];
        await writeDecades(source, { ...ARCHIVE, sensors, seed: 2 });
        await page.goto(new URL('/', page.url()).href);
        await button('Rerun what is stale').click();
        const plan = page.getByRole('table', { name: 'To make again' });
        expect(await plan.getByRole('row').nth(1).innerText()).toMatch(
          /The record box[^]*revised granules: modis-aqua 2008-12/,
        );
        await button('Start the rerun').click();
        await page.getByRole('status', { name: 'State' }).getByText('completed').waitFor();
        await page.getByRole('link', { name: 'Records' }).click();
        await page.getByRole('region', { name: 'box' }).getByText('current').waitFor();
      },
    );
  }),
);

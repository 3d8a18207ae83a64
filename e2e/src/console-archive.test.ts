// What goes wrong in an archive, and how the console shows it.
import { join } from 'node:path';
import { DAY_MS, periodAround, periodsLike } from '@nearblue/core/periods';
import { writeDecades } from '@nearblue/simulator';
import { describeWith, python, scratchFolders } from '@nearblue/testing';
import { barriersIn, openConsole, steps } from './browser';
import { flatBottom } from './granules';
import { nearblue } from './operator';
import { useServices } from './servers';

const scratch = scratchFolders();
const SENSOR = 'viirs-snpp';
const BOX = [-158.5, 22.5, -157.5, 23];
const LAST_MONTH = periodsLike(periodAround('month', Math.floor(Date.now() / DAY_MS)).name)(
  -1,
).name;
/** A model that is shipped, and not in use. */
const SPARE = '30a3ac4e6829e3ca';

describeWith('browser', 'python')('the console of an archive', () => {
  let source, store, job, page, faults, close;
  afterAll(() => close());
  const service = useServices(afterAll);
  beforeAll(async () => {
    [source, store] = [scratch(), scratch()];
    for (const [sensor, months] of [
      [SENSOR, '2013-01..2013-03'],
      [SENSOR, LAST_MONTH],
      ['modis-aqua', '2013-01'],
    ])
      await writeDecades(source, {
        ...{ resolution: '9km', bbox: BOX, months, trend: 0, seed: 1 },
        sensors: [{ sensor, months, error: 0, cloud: 0 }],
      });
    job = {
      sensor: SENSOR,
      source,
      resolution: '9km',
      bbox: BOX.join(),
      products: 'uv-reflectance',
    };
    const { url } = await service('up', { store, port: 0, threads: 1 });
    ({ page, faults, close } = await openConsole(url, { viewport: { width: 1280, height: 720 } }));
  });
  afterEach(() => expect(faults.splice(0)).toEqual([]));

  const step = steps();
  const button = (name, within = page) => within.getByRole('button', { name, exact: true });
  const cell = (name) => page.getByRole('grid').getByRole('button', { name: `${SENSOR} ${name}` });
  const post = async (path, data) => (await page.request.post(`/api/${path}`, { data })).json();
  const ended = () =>
    page
      .getByRole('status', { name: 'State' })
      .getByText(/completed|failed/)
      .innerText();
  const drawn = () => page.locator('[aria-label="Map"][aria-busy="false"]').waitFor();
  const params = () => Object.fromEntries(new URL(page.url()).searchParams);
  const stat = (name) => page.locator('.stat', { hasText: name }).locator('dd');

  async function run(flags) {
    const started = await post('runs', { flags: { ...job, ...flags } });
    await page.goto(`/run?${new URLSearchParams({ id: started.run })}`);
    return ended();
  }

  async function pinnedValue() {
    await drawn();
    const readout = page.locator('[aria-label="Cell"][aria-busy="false"]').getByLabel('Value');
    return Number(await readout.locator('data').getAttribute('value'));
  }

  step('counts the failed periods of a run, and shows its source, grid and box', async () => {
    expect(await run({ period: '2012-07..2013-02' })).toBe('failed');
    expect([
      await stat('Periods completed').innerText(),
      await stat('Periods failed').innerText(),
    ]).toEqual(['2 of 8', '6']);
    await page.getByText(`9km, box ${job.bbox}, from ${source}`).waitFor();
    const said = await page.getByRole('alert').innerText();
    expect([said.includes('Check “Period”'), said.includes('--')]).toEqual([true, false]);
  });

  step('shows thirty years with all their trouble in view, and like failures as one', async () => {
    await run({ period: '1997-09..1997-12' });
    await run({ period: LAST_MONTH });
    await page.goto('/');
    for (const name of [
      '1997: failed, 4 failed',
      '2012: failed, 6 failed',
      `${LAST_MONTH.slice(0, 4)}: current`,
    ]) {
      const { x, width } = await cell(name).boundingBox();
      expect([x > 140, x + width < 1280]).toEqual([true, true]);
    }
    const causes = page.getByRole('list', { name: 'Causes' });
    expect(await causes.locator('> li').count()).toBe(1);
    faults.push(...(await barriersIn(page)));
    await button('and 2 more').click();
    await button(`${SENSOR} 2012-12`, causes).click();
    await page
      .getByRole('region', { name: `${SENSOR}, 2012-12` })
      .getByRole('alert')
      .waitFor();
    await button('3 current').click();
    await button(`${SENSOR} 2013-02`, causes).click();
    await page
      .getByRole('region', { name: `${SENSOR}, 2013-02` })
      .getByText(source)
      .waitFor();
    await cell('2012: failed').click();
    await cell('2012-07: failed').waitFor();
  });

  step(
    "keeps a failure until its product is made, and offers the failed run's settings",
    async () => {
      const failing = { period: '2013-03', products: 'cdom', bbox: '-158.5,22.5,-158,23' };
      expect(await run({ ...failing, level: 'l2' })).toBe('failed');
      await run({ ...failing, products: 'reflectance' });
      await page.goto('/?within=2013');
      await cell('2013-03: failed').click();
      await page.getByRole('link', { name: 'New run of this period' }).click();
      expect(params()).toEqual({ ...job, ...failing });

      await page.getByLabel('Box').fill(job.bbox);
      const sent = [];
      page.on(
        'request',
        (one) => one.method() === 'POST' && one.url().endsWith('/runs') && sent.push(one),
      );
      await button('Start').dblclick();
      expect([await ended(), sent.length]).toEqual(['completed', 1]);
      await page.goto('/?within=2013');
      await cell('2013-03: current, 2 products; failed on another grid').click();
      await button('Dismiss this failure').click();
      await cell('2013-03: current, 2 products (simulated)').waitFor();
    },
  );

  step(
    "says what a schedule's last run came to, and links to no map that is not there",
    async () => {
      const runOf = async (name, sensor) => {
        await post('schedules', { flags: { ...job, name, sensor } });
        await page.goto('/schedules');
        await button('Run now', page.getByRole('region', { name })).click();
        return ended();
      };
      expect(await runOf('sound', SENSOR)).toBe('completed');
      const rows = page.getByRole('region', { name: 'Periods' }).locator('tbody tr');
      expect(await rows.allInnerTexts()).toEqual([
        expect.stringMatching(/no files yet(?![^]*Map)/),
        expect.stringMatching(/all was made already[^]*Map/),
      ]);
      await page.getByRole('link', { name: `Map of ${LAST_MONTH}` }).click();
      await drawn();

      expect(await runOf('broken', 'modis-aqua')).toBe('failed');
      await page.goto('/schedules');
      const card = (name) => page.getByRole('region', { name }).innerText();
      expect(await card('broken')).toMatch(/last run failed[^]*9km[^]*-158.5,22.5/);
      expect(
        [await card('broken'), await card('sound')].map((text) => text.includes('active')),
      ).toEqual([false, true]);
      await page.goto('/');
      await page
        .getByRole('region', { name: 'Next scheduled runs' })
        .getByText('last run failed')
        .waitFor();

      // The second half of a double click would land on Resume.
      await page.goto('/schedules');
      await button('Pause', page.getByRole('region', { name: 'sound' })).dblclick({ delay: 300 });
      await button('Resume').waitFor();
    },
  );

  step("names the Map's product in its address, and pins the cell that xarray takes", async () => {
    await page.getByRole('navigation').getByRole('link', { name: 'Map' }).click();
    await drawn();
    const opened = params();
    expect(opened).toMatchObject({
      product: 'reflectance',
      sensor: SENSOR,
      grid: expect.any(String),
    });
    await run({ period: '2013-01', sensor: 'modis-aqua', products: 'attenuation' });
    await page.goto(`/map?${new URLSearchParams(opened)}`);
    expect(await page.getByLabel('Sensor').inputValue()).toBe(SENSOR);

    await page.goto(`/map?product=uv-reflectance&period=2013-01&variable=Rrs_380`);
    await page.getByLabel('Position').fill('22.75, -158');
    await button('Pin').click();
    const [, path] = /open_zarr\("(.*?)"/.exec(await page.getByText('xr.open_zarr').innerText());
    const expected = python('read_place.py', {
      path,
      lat: 22.75,
      lon: -158,
      variables: ['Rrs_380'],
    });
    expect([await pinnedValue(), params().pin]).toEqual([
      expected.Rrs_380[0],
      [expected.lat, expected.lon].map((degrees) => degrees.toFixed(4)).join(),
    ]);
    await page.getByLabel('Position').fill('22.75, 158');
    await button('Pin').click();
    await page.getByRole('alert').getByText('outside this map').waitFor();
    faults.push(...(await barriersIn(page)));
  });

  let shared, difference;

  step(
    "fixes a difference's versions in its address, and keeps them through the slider",
    async () => {
      await nearblue(['models promote', SPARE], { store, force: true });
      await run({ period: '2013-01..2013-02' });
      await page.goto(
        `/map?product=uv-reflectance&period=2013-01&variable=Rrs_380&pin=22.75,-158&against=previous`,
      );
      await page.waitForURL(/against=[0-9a-f]{20}/);
      [shared, difference] = [page.url(), await pinnedValue()];
      expect(difference).not.toBe(0);
      const chosen = (label) => page.getByLabel(label).locator('option:checked').innerText();
      expect(await chosen('Version')).toContain(`published, uv-reflectance ${SPARE.slice(0, 8)}`);

      await page.getByLabel('Compare with').selectOption('');
      await page.getByLabel('Version').selectOption({ index: 1 });
      await page.getByText('not published').waitFor();
      const [models] = /previous, uv-reflectance \w+/.exec(await chosen('Version'));
      await page.getByRole('slider').fill('1');
      await page.getByRole('heading', { name: /2013-02/ }).waitFor();
      expect(await chosen('Version')).toContain(models);
    },
  );

  step('shows the same difference after a rollback, and offers the model again', async () => {
    await nearblue('models rollback uv-reflectance', { store, sensor: SENSOR });
    await run({ period: '2013-01' });
    await page.goto(shared);
    await page.getByText('not published').waitFor();
    expect(await pinnedValue()).toBe(difference);
    await page.goto(`/models?sensor=${SENSOR}`);
    await page
      .getByRole('row', { name: new RegExp(`${SPARE} replaced`) })
      .getByRole('link', { name: 'Compare' })
      .waitFor();
    await button(`Promote ${SPARE}`).waitFor();
  });

  step('fits its dialogs and its readout into 390 pixels', async () => {
    await page.setViewportSize({ width: 390, height: 844 });
    const overflowing = (selector) =>
      page
        .locator(selector)
        .evaluateAll((all) =>
          all.filter((one) => one.scrollWidth > one.clientWidth).map(({ className }) => className),
        );
    await button(`Promote ${SPARE}`).click();
    await page.getByRole('table', { name: 'To make again' }).waitFor();
    expect(await overflowing('html, dialog, dialog > *, dialog .scroll')).toEqual([]);
    await page.goto(shared);
    await page.getByRole('img', { name: 'Spectrum' }).waitFor();
    expect(await overflowing('html, .map-cell, .map-cell div')).toEqual([]);
    await page.setViewportSize({ width: 1280, height: 720 });
  });

  step('marks or hides flagged cells, and has a graticule', async () => {
    const bathymetry = await flatBottom(join(scratch(), 'bank.nc'), [-159, 22, -157, 24], 3);
    await run({ period: '2013-02', products: 'attenuation', bathymetry });
    await page.goto(`/map?product=attenuation&sensor=${SENSOR}&period=2013-02`);
    /** The colours that some canvases hold, at full strength. */
    const coloursIn = (selector) =>
      page
        .locator(selector)
        .evaluateAll((canvases) => [
          ...new Set(
            canvases.flatMap((canvas) => [
              ...new Set(
                new Uint32Array(
                  canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height).data
                    .buffer,
                ),
              ),
            ]),
          ),
        ]);
    const PINK = 0xffd62bff;
    await drawn();
    expect(await coloursIn('.ol-layer canvas')).not.toContain(PINK);
    await button('Mark').click();
    await page.getByText('flagged cells in pink').waitFor();
    await drawn();
    expect(await coloursIn('.ol-layer canvas')).toContain(PINK);
    await button('Hide').click();
    await page.getByText('No cell of this map has a value').waitFor();

    expect((await coloursIn('.map-graticule canvas')).length).toBeGreaterThan(2);
    await page.getByLabel('Graticule').uncheck();
    await page.locator('.map-graticule').waitFor({ state: 'detached' });
  });
});

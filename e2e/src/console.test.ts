import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describeWith, scratchFolders } from '@nearblue/testing';
import { breakableTemporal } from './breakable';
import { barriersIn, openConsole, steps } from './browser';
import { openInXarray } from './cli';
import { nearblue, swathsOn, TINY, until } from './operator';
import { useServices } from './servers';

const scratch = scratchFolders();
const MARKUP = '<img src=x onerror=alert(1)>';

describeWith('browser', 'python')('an operator at the console', () => {
  let temporal, env, source, store, url, page, faults, close;
  afterAll(() => close());
  const service = useServices(afterAll);
  afterAll(() => temporal.kill());

  beforeAll(async () => {
    [source, store] = [join(scratch(), MARKUP), scratch()];
    temporal = await breakableTemporal(scratch());
    env = { TEMPORAL_ADDRESS: temporal.address };
    await swathsOn(source, ['2010-03-02', '2010-03-03', '2010-05-02']);
    writeFileSync(join(source, 'AQUA_MODIS.20100503T130000.L2.OC.nc'), 'not a granule');
    const flags = { store, port: 0, queues: 'io', 'temporal-ui': 'http://127.0.0.1:8233/' };
    ({ url } = await service('up', flags, env));
    ({ page, faults, close } = await openConsole(url));
  });
  afterEach(async () => {
    expect([faults.splice(0), await page.locator('[onerror]').count()]).toEqual([[], 0]);
  });

  const step = steps();

  const button = (name, within = page) => within.getByRole('button', { name, exact: true });
  const dialog = () => page.getByRole('dialog');
  const goTo = (name) => page.getByRole('navigation').getByRole('link', { name }).click();
  const cell = (name) => page.getByRole('grid').getByRole('button', { name: `modis-aqua ${name}` });
  const runIs = (state) => page.getByRole('status', { name: 'State' }).getByText(state).waitFor();
  const drawn = () => page.locator('[aria-label="Map"][aria-busy="false"]').waitFor();
  const audit = async () => faults.push(...(await barriersIn(page)));
  const stored = async () => (await (await fetch(`${url}/api/status`)).json()).products[0];

  /** Points at the map's north-west cell, and gives what the page says of it. */
  async function valueOnMap() {
    await drawn();
    const { x, y, width, height } = await page.getByRole('application').boundingBox();
    await page.mouse.move(x + width / 2 - height / 8, y + height / 2 - height / 8);
    const readout = page.locator('[aria-label="Cell"][aria-busy="false"]');
    return Number(await readout.getByLabel('Value').locator('data').getAttribute('value'));
  }

  async function valueInZarr() {
    const { cells } = openInXarray((await stored()).path, ['Rrs_380']);
    expect(new Set(cells.map(({ Rrs_380 }) => Rrs_380)).size).toBe(4);
    return cells.find(({ lat, lon }) => lat === 1.5 && lon === 0.5).Rrs_380;
  }

  step("is refused in the command line's words, and starts a run", async () => {
    await page.getByText('Nothing is published yet').waitFor();
    await goTo('New run');
    await page.getByLabel('Sensor').selectOption(TINY.sensor);
    await page.getByLabel('Source', { exact: true }).fill(source);
    await page.getByLabel('Resolution').selectOption(TINY.resolution);
    await page.getByLabel('Box').fill(TINY.bbox);
    for (const name of [/^reflectance/, /^attenuation/])
      await page.getByRole('checkbox', { name }).uncheck();
    await page.getByLabel('Period', { exact: true }).fill('2010-JFX');
    const { errors } = await nearblue(
      'reprocess',
      { ...TINY, store, source, period: '2010-JFX' },
      env,
      2,
    );
    await page.getByText(errors[0].replace('--period', '“Period”')).first().waitFor();
    expect(await button('Start').isDisabled()).toBe(true);
    await audit();

    await page.getByLabel('Period', { exact: true }).fill('2010-JFM..2010-AMJ');
    await button('Start').click();
    await runIs('running');
    expect(await page.getByRole('link', { name: 'Open in Temporal' }).getAttribute('href')).toMatch(
      /^http:\/\/127\.0\.0\.1:8233\/namespaces\/default\/workflows\/reprocess%2Fmodis-aqua/,
    );
  });

  step('is warned that it waits for a worker, cancels it, and retries it to its end', async () => {
    await goTo('Overview');
    await cell('2010-JFM: running').waitFor();
    await page.getByText(/The cpu queue has no worker, and \d+ tasks? waiting/).waitFor();
    await page.getByRole('link', { name: /^Reprocess modis-aqua/ }).click();
    await page.getByRole('progressbar', { name: 'finding granules' }).waitFor();
    await audit();
    await button('Cancel').click();
    await button('Cancel the run', dialog()).click();
    await runIs('cancelled');

    await service('worker', { store, queues: 'cpu,gpu', threads: 1 }, env);
    await button('Retry').click();
    await button('Retry the run', dialog()).click();
    await runIs('failed');
    const table = (name) => page.getByRole('region', { name, exact: true }).innerText();
    expect(await table('Periods')).toMatch(/2010-JFM.*completed[^]*2010-AMJ.*failed/s);
    expect(await table('Failed granules')).toContain(`${MARKUP}/AQUA_MODIS.20100503T130000`);
    expect(await page.getByText('granules a minute').count()).toBe(1);
  });

  step('sees each state and its cause, by keyboard', async () => {
    await goTo('Overview');
    await cell('2010-JFM: current').focus();
    await cell('2010-JAS: missing').waitFor();
    await cell('2010-AMJ: failed, 1 of 2 granules').waitFor();
    await page.keyboard.press('ArrowRight');
    await page.keyboard.press('Enter');
    await page.getByRole('region', { name: 'modis-aqua, 2010-AMJ' }).getByRole('alert').waitFor();
    expect(page.url()).toContain('period=2010-AMJ');
    await audit();
    await button('Switch to dark').click();
    await audit();
  });

  const MAP = '/map?product=uv-reflectance&variable=Rrs_380';
  let first;

  step("reads a value from the map that equals the Zarr's", async () => {
    await page.goto(MAP);
    first = await valueOnMap();
    expect(first).toBe(await valueInZarr());
    expect(await page.getByText('xr.open_zarr').innerText()).toContain((await stored()).path);
    await audit();
  });

  step('promotes a model, sees the cell go stale, reruns, and sees it current', async () => {
    const training = { store, sensor: TINY.sensor, spectra: 2000, epochs: 2, 'no-worker': true };
    const { id } = await nearblue('train uv-reflectance', training, env);
    await goTo('Models');
    await page.getByRole('link', { name: id, exact: true }).click();
    await button(`Promote ${id}`).click();
    await dialog().getByRole('table', { name: 'To make again' }).getByText('2010-JFM').waitFor();
    await audit();
    // Two epochs do not pass the promotion check.
    expect(await button('Promote and rerun', dialog()).isDisabled()).toBe(true);
    await dialog().getByLabel('Override the promotion check').check();
    await dialog().getByLabel('Rerun the stale products now').uncheck();
    await button('Promote', dialog()).click();
    await page.getByText('The promotion succeeded').waitFor();

    await goTo('Overview');
    await cell('2010-JFM: stale, model').waitFor();
    await button('Rerun what is stale').click();
    await button('Start the rerun', dialog()).click();
    await runIs('completed');
    await goTo('Overview');
    await cell('2010-JFM: current').waitFor();

    await page.goto(`${MAP}&against=previous`);
    const second = await valueInZarr();
    expect(second).not.toBe(first);
    expect(await valueOnMap()).toBeCloseTo(second - first, 9);
  });

  step('rolls the model back and reruns with one confirmation', async () => {
    await goTo('Models');
    await button('Roll back uv-reflectance for modis-aqua').click();
    await button('Roll back and rerun', dialog()).click();
    await runIs('completed');
    await page.goto(MAP);
    expect(await valueOnMap()).toBe(first);
  });

  step('makes a schedule, and sees its next run', async () => {
    const flags = new URLSearchParams({ ...TINY, source, cron: '0 6 1 1 *' });
    await page.goto(`/schedules/new?${flags}`);
    await page.getByLabel('Name', { exact: true }).fill('yearly');
    await page.getByRole('button', { name: /^Create/ }).click();
    await page.getByRole('button', { name: /^Pause/ }).waitFor();
    await audit();
    await goTo('Overview');
    await page
      .getByRole('region', { name: 'Next scheduled runs' })
      .getByText('-01-01 06:00')
      .waitFor();
  });

  step('cannot undo a pause with a form that was opened before it', async () => {
    await page.goto('/schedules/edit?name=yearly');
    await page.getByLabel('Cron').fill('0 7 1 1 *');
    await page.request.post('/api/schedule/pause', { data: { name: 'yearly' } });
    await button('Save the changes').click();
    await page.getByRole('alert').getByText('since it was opened').waitFor();
    await button('Load it again').click();
    await page.getByRole('checkbox', { name: 'Paused', checked: true }).waitFor();
    await page.getByLabel('Cron').fill('0 8 1 1 *');
    await button('Save the changes').click();
    await button('Resume').waitFor();
    await page.getByText('0 8 1 1 *').waitFor();
    await goTo('Overview');
  });

  step('is told that Temporal is down, and still has products and maps', async () => {
    await temporal.kill();
    await page.getByRole('alert').getByText('Temporal is down.').waitFor();
    await page.reload();
    await cell('2010-JFM: current').waitFor();
    await cell('2010-AMJ: failed, 1 of 2 granules').waitFor();

    // So does a console that starts during the outage.
    const late = await service('up', { store, port: 0, 'no-worker': true }, env, /listening at/);
    const ask = async (path) => (await fetch(`${late.url}/api/${path}`)).json();
    expect((await ask('session')).temporal.reason).toContain(temporal.address);
    expect((await ask('status')).products).toHaveLength(1);
    await page.goto(MAP);
    expect(await valueOnMap()).toBe(first);

    await temporal.start();
    await page.getByText('Temporal up').waitFor();
    await until(async () => (await ask('session')).temporal.up);
  });
});

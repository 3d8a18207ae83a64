import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describeWith, python, ROOT, scratchFolders } from '@nearblue/testing';
import { inBrowser } from './browser';
import { openInXarray, readCsv, readJson, reprocess, snapshot, succeed } from './cli';
import { granulesIn } from './servers';
import { useSharedWorker } from './shared-worker';

const scratch = scratchFolders();
useSharedWorker();

describeWith('python', 'browser')('the demo of toa-colour, on simulated TROPOMI orbits', () => {
  const made = {};
  const demo = () =>
    succeed('demo', { products: 'toa-colour', store: made.store }, { NEARBLUE_TRAIN_ON: 'wasm' });
  beforeAll(async () => {
    made.store = scratch();
    Object.assign(made, await demo());
    [made.product] = made.products;
  }, 600_000);

  test("meets the paper's figures on days that it never saw, and beats a linear regression", () => {
    const { id, radiances } = made.model;
    const { network, linear, n } = radiances.scores['daily or 8-day'];
    expect(network.rmse[0]).toBeLessThanOrEqual(0.15);
    expect(Math.min(network.r2[1], network.r2[2])).toBeGreaterThanOrEqual(0.91);
    expect(linear.rmse[0]).toBeGreaterThan(0.15);
    expect(n).toBeGreaterThan(20_000);

    const folder = join(made.store, 'models/toa-colour/tropomi', id);
    const again = python('check_radiances.py', { check: 'model', folder, store: made.store });
    expect(again).toMatchObject({
      fitDays: ['2020-09-15', '2020-11-15'],
      heldOutDays: ['2020-10-15', '2020-10-16'],
    });
    expect(again.componentError).toBeLessThan(1e-6);
    for (const [own, other] of [
      [network, again.network],
      [linear, again.linear],
    ]) {
      for (const measure of ['rmse', 'r2'])
        own[measure].forEach((value, t) => expect(value / other[measure][t]).toBeCloseTo(1, 2.5));
    }
    const manual = readFileSync(join(ROOT, 'docs/reference/validation.md'), 'utf8');
    expect(manual).toContain(linear.rmse[0].toFixed(3));
    expect(readFileSync(join(folder, 'model.onnx'), 'latin1').match(/Sigmoid/g)).toHaveLength(4);
  });

  test('keeps the standard retrieval where there is one, and at least doubles its coverage', async () => {
    const { path, days, report, period } = made.product;
    const source = join(made.store, 'simulated/v1/under-orbits');
    const standard = await reprocess({
      sensor: 'modis-aqua',
      products: 'reflectance',
      period,
      source,
      store: scratch(),
    });
    const { cells, meanError, ...wrong } = python('check_radiances.py', {
      check: 'maps',
      path,
      days: days.map((day) => day.path),
      standard: standard.products[0].path,
    });
    expect(wrong).toEqual({ notStandard: 0, notFromRadiances: 0, unflagged: 0, wrongCounts: 0 });
    expect(meanError).toBeLessThan(5e-4);
    expect(cells[1]).toBe(standard.products[0].cells);
    expect(cells[2]).toBeGreaterThan(cells[1]);
    for (const { standard: before, merged } of [report.coverage, report.dailyCoverage])
      expect(merged).toBeGreaterThanOrEqual(2 * before);
    expect(days.map((day) => day.period)).toEqual(['2020-10-15', '2020-10-16']);
    expect(openInXarray(days[0].path)).toMatchObject({
      variables: expect.arrayContaining([
        'chlor_a',
        'Rrs_412',
        'Rrs_443',
        'Rrs_488',
        'source',
        'flags',
      ]),
      attrs: { simulated: 'true', instrument: 'TROPOMI', models: `toa-colour:${made.model.id}` },
      stac: { assetsExist: true },
    });
  });

  test("reports its errors, and the stations that meet the paper's rule", async () => {
    const { html, json, matchups } = made.product.validation;
    const { errors, insitu, fromCompanions } = readJson(json);
    expect(fromCompanions).toEqual(['cloudFraction', 'aerosolIndex', 'ice']);
    expect(errors.map(({ against }) => against)).toEqual([
      'effective cloud fraction',
      'glint angle (degrees)',
      'aerosol index',
    ]);
    for (const { bins } of errors)
      expect(bins.reduce((sum, { skills }) => sum + skills[0].n, 0)).toBe(
        made.model.radiances.scores['daily or 8-day'].n,
      );
    // Cloud hides the sea, so the error must grow with it.
    expect(errors[0].bins.at(-1).skills[0].rmse).toBeGreaterThan(errors[0].bins[0].skills[0].rmse);

    const rows = readCsv(matchups);
    const matched = rows.filter((row) => row.matchup_status === 'matched');
    expect(rows).toHaveLength(insitu.stations);
    expect(matched.length).toBeGreaterThan(30);
    expect(insitu.statuses.too_far).toBeGreaterThan(10);
    for (const { lat, lon, sat_lat, sat_lon, sat_sza, sat_vza } of matched) {
      expect(
        111.2 * Math.hypot(lat - sat_lat, (lon - sat_lon) * Math.cos((lat * Math.PI) / 180)),
      ).toBeLessThan(10.05);
      expect(sat_sza < 60 && sat_vza < 70).toBe(true);
    }
    expect(insitu.statistics.find(({ variable }) => variable === 'chlor_a').logRmsd).toBeLessThan(
      0.2,
    );
    const page = await inBrowser(html);
    expect(page).toMatchObject({ requests: 1, planted: 0, plots: 16 });
    expect(page.text).toContain('SIMULATED DATA');
  });

  test('leaves no download, promotes nothing, and the second time does nothing again', async () => {
    expect(granulesIn(made.store)).toEqual([]);
    expect(readdirSync(join(made.store, 'models/toa-colour/tropomi'))).toEqual([made.model.id]);
    const kept = () => [
      ...snapshot(join(made.store, 'spectra')),
      ...snapshot(dirname(made.product.path)),
    ];
    const before = kept();
    expect(await demo()).toMatchObject({
      products: [{ status: 'reused', path: made.product.path }],
      model: made.model,
    });
    expect(kept()).toEqual(before);
  });
});

// A record through the built command, from a stand-in for NASA.
import { join } from 'node:path';
import { DAY_MS, periodAround, periodsLike } from '@nearblue/core/periods';
import { writeDecades } from '@nearblue/simulator';
import { damageFile, describeWith, python, scratchFolders } from '@nearblue/testing';
import { causesIn, nearblue } from './operator';
import { granulesIn, useServers, useServices } from './servers';

const scratch = scratchFolders();
const { serve } = useServers(scratch);
const service = useServices(afterEach);

describeWith('python')('a record', () => {
  test('is downloaded, extended by a schedule, rerun, rolled back, repaired and exported', async () => {
    const month = (steps) =>
      periodsLike(periodAround('month', Math.floor(Date.now() / DAY_MS)).name)(steps);
    const months = `${month(-3).name}..${month(-1).name}`;
    const archive = {
      ...{
        resolution: '1deg',
        bbox: [-60, 20, -56, 24],
        months,
        trend: 0,
        seed: 1,
        filePerBand: true,
      },
      sensors: ['modis-aqua', 'viirs-snpp'].map((sensor, error) => ({ sensor, months, error })),
    };
    const [folder, store] = [scratch(), scratch()];
    await writeDecades(folder, archive);
    const nasa = await serve(folder);
    await service('worker', { store, threads: 1 }, nasa.withToken);
    const run = (words, flags = {}, code = 0) =>
      nearblue(words, { store, ...flags }, nasa.withToken, code);
    const idle = { 'no-worker': true };
    const flags = {
      ...idle,
      sensors: 'seawifs,modis-aqua,viirs-snpp',
      reference: 'viirs-snpp',
      resolution: '1deg',
      bbox: archive.bbox.join(),
      products: 'attenuation',
      method: 'lee2013',
      period: `${month(-3).name}..${month(-2).name}`,
    };

    expect(await run('record box', { ...flags, 'dry-run': true })).toMatchObject({
      periods: { built: 2 },
      downloads: { granules: 22 },
    });
    const { products, periods } = await run('record box', flags);
    const { path } = products[1];
    expect([products.map(({ product, status }) => [product, status]), periods]).toEqual([
      [
        ['reflectance', 'built'],
        ['attenuation', 'built'],
      ],
      { built: 2, reused: 0 },
    ]);
    expect([granulesIn(store), JSON.stringify(nasa.heard).includes('SeaWiFS')]).toEqual([
      [],
      false,
    ]);

    await run('schedule record box');
    await run('schedule trigger box', idle);
    const inXarray = () => python('check_record.py', { check: 'describe', path });
    const extended = inXarray();
    expect(extended.dims).toEqual(['time', 'lat', 'lon']);
    expect(extended.times.map((time) => time.slice(0, 7))).toEqual(
      [-3, -2, -1, 0].map((steps) => month(steps).name),
    );
    expect([
      extended.values.slice(32, 48).some(Boolean),
      extended.values.slice(48).some(Boolean),
    ]).toEqual([true, false]);

    await run('models promote 30a3ac4e6829e3ca', { force: true });
    expect(causesIn(await run('status'))).toEqual({ reflectance: [], attenuation: ['model'] });
    const asked = nasa.heard.length;
    const { records } = await run('rerun', { ...idle, 'no-refresh': true });
    expect([records[0].products.map(({ status }) => status), nasa.heard.length]).toEqual([
      ['reused', 'built'],
      asked,
    ]);
    const rerun = inXarray();
    expect(rerun.attrs.models).toBe('uv-reflectance:30a3ac4e6829e3ca');
    const exports = ['kd.nc', 'kd.zarr'].map((name) => join(scratch(), name));
    for (const out of exports) await run(['export', path], { out });
    expect(python('check_record.py', { check: 'exported', path, exports })).toEqual([true, true]);

    damageFile(join(path, 'Kd_380/c.0.0.0'), 'bit', () => 0.5);
    expect((await run('verify', { ...idle, repair: true })).damaged).toMatchObject([
      { repaired: true },
    ]);
    expect(inXarray()).toEqual(rerun);
    await run('record box', { ...idle, source: join(folder, 'none') }, 2);
    expect(causesIn(await run('status')).attenuation).toEqual(['failed run']);
    await run('rollback box');
    expect(inXarray()).toEqual(extended);
  });
});

// The sensors of which no real file was to be had, from their archives to a record.
import { readdirSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { findSensor } from '@nearblue/sensors';
import { writeDecades } from '@nearblue/simulator';
import { createStore } from '@nearblue/store';
import { describeWith, python, scratchFolders } from '@nearblue/testing';
import { clearRrs, swath } from './granules';
import { buildComposite, cellsOf, jobOf } from './in-process';
import { nearblue } from './operator';
import { buildRecord, mapsOf } from './records';
import { useServers } from './servers';

const scratch = scratchFolders();
const { serve } = useServers(scratch);

test('each is downloaded from its own collection into a record, which gives the Kd of MODIS-Aqua', async () => {
  const months = '2012-01..2012-02';
  const later = '2019-01..2019-02';
  const sensors = [
    { sensor: 'modis-terra', months },
    { sensor: 'meris', months },
    { sensor: 'olci-s3a', months: later },
    { sensor: 'olci-s3b', months: later },
  ];
  const [folder, store, bbox] = [scratch(), scratch(), [-60, 20, -56, 24]];
  const archive = { resolution: '1deg', bbox, trend: 0, seed: 1, filePerBand: true };
  for (const own of [months, later]) {
    const present = [
      ...sensors.filter((one) => one.months === own),
      { sensor: 'modis-aqua', months: own },
    ];
    await writeDecades(folder, {
      ...archive,
      months: own,
      sensors: present.map((one) => ({ ...one, error: 0, cloud: 0 })),
    });
  }
  for (const name of readdirSync(folder))
    renameSync(join(folder, name), join(folder, name.replace('_OLCI.', '_OLCI_ERRNT.')));
  const nasa = await serve(folder);
  const stored = await createStore(store);
  const flags = { resolution: '1deg', bbox: bbox.join(), products: 'attenuation' };
  const medianOf = async (name) =>
    (await mapsOf(stored, name))[0].slice(0, 16).sort((a, b) => a - b)[8];

  for (const [period, ids] of [
    [months, ['modis-terra', 'meris']],
    [later, ['olci-s3a', 'olci-s3b']],
  ]) {
    const { periods } = await nearblue(
      `record ${ids[0]}`,
      { store, ...flags, period, sensors: ids.join() },
      nasa.withToken,
    );
    expect(periods).toEqual({ built: 2, reused: 0 });
    const local = { ...flags, period, source: folder };
    await buildRecord(stored, `aqua-${ids[0]}`, { ...local, sensors: 'modis-aqua' });
    await buildRecord(stored, `with-${ids[1]}`, {
      ...local,
      sensors: `modis-aqua,${ids[1]}`,
      reference: ids[1],
    });
    for (const name of [ids[0], `with-${ids[1]}`])
      expect(
        Math.abs((await medianOf(name)) / (await medianOf(`aqua-${ids[0]}`)) - 1),
      ).toBeLessThan(0.1);
  }
  const asked = JSON.stringify(nasa.heard);
  for (const name of [
    'MODIST_L3m_RRS',
    'MERIS_L3m_RRS',
    'OLCIS3A_L3m_ERR_RRS',
    'OLCIS3B_L3m_ERR_RRS',
  ])
    expect(asked).toContain(name);
  expect(nasa.served()).toHaveLength(2 * (6 + 6 + 7 + 7));
});

test("OLCI's own 400 nm moves its estimate at 380 nm", async () => {
  const [dim, bright] = await Promise.all(
    [0.95, 1.05].map(async (factor) => {
      const [source, store] = [scratch(), await createStore(scratch())];
      const name = 'S3B_OLCI_EFRNT.20190305T140000.L2.OC.nc';
      await swath(source, '2019-03-05T14:00', {
        sensor: 'olci-s3b',
        name,
        brightness: (_, nm) => (nm === 400 ? factor : 1),
      });
      const job = jobOf(store, {
        sensor: 'olci-s3b',
        source,
        resolution: '1deg',
        bbox: [-60, 20, -56, 24],
      });
      const { output } = await buildComposite(store, {
        ...job,
        subject: { products: ['uv-reflectance'] },
      });
      return [
        (await cellsOf(store, output, 'Rrs_380'))[0].value,
        (await cellsOf(store, output, 'Rrs_400'))[0].value / factor,
      ];
    }),
  );
  expect(bright[0] / dim[0]).toBeGreaterThan(1.05);
  for (const [, at400] of [dim, bright]) expect(at400 / clearRrs(400)).toBeCloseTo(1, 1);
});

describeWith('python')('OC-CCI', () => {
  const spectrum = (bandsNm, factor = 1) =>
    Object.fromEntries(bandsNm.map((nm) => [nm, factor * clearRrs(nm)]));
  const Rrs = spectrum(findSensor('oc-cci').bandsNm);
  const named = (span, date, { grid = 'GEO', version = '6.0' } = {}) =>
    `ESACCI-OC-L3S-RRS-MERGED-${span}_4km_${grid}_PML_RRS-${date}-fv${version}.nc`;
  const month = (first, last, more = {}) => ({
    ...{ file: null, name: named('1M_MONTHLY', first.slice(0, 7).replace('-', ''), more) },
    ...{ first, last, span: 'P1M', Rrs, ...more.own },
  });
  const BOX = { resolution: '1deg', bbox: [-150, 0, -147, 2] };
  async function composite(files, period) {
    const [folder, store] = [scratch(), await createStore(scratch())];
    python('write_cci.py', { folder, files });
    return {
      store,
      ...(await buildComposite(
        store,
        jobOf(store, { sensor: 'oc-cci', source: folder, period, ...BOX }),
      )),
    };
  }

  test('makes a record from its months, under any names, from its short first one on', async () => {
    const [folder, store] = [scratch(), await createStore(scratch())];
    const files = [
      month('1997-09-04', '1997-09-30'),
      month('1997-10-01', '1997-10-31', { own: { file: 'subset.nc' } }),
    ];
    python('write_cci.py', { folder, files });
    await buildRecord(store, 'cci', {
      sensors: 'oc-cci',
      source: folder,
      period: '1997-09..1997-10',
      resolution: '1deg',
      bbox: BOX.bbox.join(),
    });
    for (const map of await mapsOf(store, 'cci', 'Rrs_560', 'reflectance'))
      expect(map[0]).toBeCloseTo(Rrs[560], 5);
    for (const map of await mapsOf(store, 'cci')) expect(map[0]).toBeGreaterThan(0.01);
  });

  test('takes its five days as five days', async () => {
    const days = (first, last, factor) => ({
      ...{
        file: null,
        name: named('5D_DAILY', first.replaceAll('-', '')),
        first,
        last,
        span: 'P5D',
      },
      Rrs: spectrum(Object.keys(Rrs), factor),
    });
    const files = [
      days('2010-03-02', '2010-03-06', 1),
      days('2010-03-07', '2010-03-11', 1.2),
      days('2010-03-28', '2010-04-01', 3),
    ];
    const { store, output, report } = await composite(files, '2010-03');
    expect((await cellsOf(store, output, 'Rrs_443'))[0].value).toBeCloseTo(1.1 * Rrs[443], 5);
    expect(report.skipped[0].reason).toContain('reaches outside');
  });

  test.each([
    [
      /version 4 or earlier/,
      { version: '4.2', own: { Rrs: spectrum([412, 443, 490, 510, 555, 670]) } },
    ],
    [/GEO in their names/, { grid: 'SIN', own: { sinusoidal: true } }],
  ])('says what to use in place of a file that it cannot take: %s', async (advice, more) => {
    const { report } = await composite([month('2010-03-01', '2010-03-31', more)], '2010-03');
    expect(report.failed[0].reason).toMatch(advice);
  });

  test("a file that it cannot take does not count against another sensor's run", async () => {
    const [source, store] = [scratch(), await createStore(scratch())];
    const files = [month('2010-03-01', '2010-03-31', { grid: 'SIN', own: { sinusoidal: true } })];
    python('write_cci.py', { folder: source, files });
    const sensors = [{ sensor: 'modis-aqua', months: '2010-03', error: 0 }];
    await writeDecades(source, { ...BOX, months: '2010-03', sensors, trend: 0, seed: 1 });
    const job = jobOf(store, { sensor: 'modis-aqua', source, period: '2010-03', ...BOX });
    expect((await buildComposite(store, job)).report).toMatchObject({
      used: [{}],
      failed: [],
      skipped: [{ reason: expect.stringContaining('not part of this run') }],
    });
  });
});

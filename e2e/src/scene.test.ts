// A real MODIS scene on its own pixels, as a table, and through the exported ONNX file.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { bandName, findSensor } from '@nearblue/sensors';
import { describeWith, python, reference, scratchFolders } from '@nearblue/testing';
import { decode } from 'fast-png';
import { readCsv, start, succeed } from './cli';
import { mapped, swath } from './granules';

const scratch = scratchFolders();

/** The rows at which two columns differ by more than a share. A table's empty cell is a scene's NaN. */
const differing = (found, rows, name, share) =>
  rows.filter(({ [name]: text }, i) =>
    text === '' || found[i] === null
      ? (text === '') !== (found[i] === null)
      : Math.abs(found[i] - text) > share * Math.abs(text),
  );

describeWith('data', 'python')('a real MODIS scene', () => {
  const granule = reference('satellite/l2/A2007145181500.L2_LAC_OC.x.nc');
  const [bands, masked] = [
    findSensor('modis-aqua').bandsNm.map(bandName),
    ['LAND', 'CLDICE', 'HIGLINT'],
  ];
  let folder, run, pixels, table;
  const retrieveRows = async (file, flags) => {
    const out = join(scratch(), 'out.csv');
    await succeed('retrieve', { files: [file], out, ...flags });
    return readCsv(out);
  };
  beforeAll(async () => {
    folder = scratch();
    table = join(folder, 'pixels.csv');
    run = await succeed('retrieve', {
      files: [granule],
      out: join(folder, 'scene.nc'),
      flags: masked.join(),
    });
    pixels = python('read_scene.py', { granule, scene: run.out, table, bands, masked });
  });

  test('has at each pixel what a table of them gets, meets CF, and has a picture', async () => {
    const rows = await retrieveRows(table, {
      products: 'reflectance,uv-reflectance,attenuation,cdom,albedo,secchi-depth',
    });
    expect(rows.length).toBeGreaterThan(2000);
    expect(new Set(pixels.flags).size).toBeGreaterThan(5);
    expect(Object.keys(pixels)).toEqual(
      expect.arrayContaining(['Rrs_380', 'Kd_380', 'ag_443', 'albedo_vis', 'chlor_a']),
    );
    for (const [name, values] of Object.entries(pixels))
      expect([name, differing(values, rows, name, 1e-5)]).toEqual([name, []]);
    expect(python('check_cf.py', { paths: [run.out] })).toEqual([]);
    expect(decode(readFileSync(run.picture)).width).toBeGreaterThan(1000);
  });

  test("gets the same from Python's onnxruntime as from retrieve, flags included", async () => {
    const spectra = readCsv(table).map((row) => bands.map((band) => Number(row[`sat_${band}`])));
    const [clear] = spectra;
    const made = [
      clear.with(5, NaN),
      clear.with(0, 0.5),
      clear.with(0, 5e-5),
      clear.with(0, 0.2),
      clear.with(1, -1).with(5, NaN),
    ];
    const [Rrs, file] = [[...spectra, ...made], join(folder, 'spectra.csv')];
    writeFileSync(file, [bands, ...Rrs].join('\n').replaceAll('NaN', ''));
    const rows = await retrieveRows(file, { sensor: 'modis-aqua' });
    const { out, outputs } = await succeed('models', {
      files: ['export'],
      sensor: 'modis-aqua',
      out: join(folder, 'uv.onnx'),
    });
    const found = python('run_onnx.py', { path: out, Rrs });
    expect(Object.keys(found)).toEqual(outputs);
    for (const bit of [2, 4, 8, 16, 8192])
      expect(found.flags.some((flags) => flags & bit)).toBe(true);
    for (const name of outputs)
      expect([name, differing(found[name], rows, name, name === 'flags' ? 0 : 2e-4)]).toEqual([
        name,
        [],
      ]);
  });
});

test('what is no swath of the sensor, or lacks a band, is refused, and nothing is written', async () => {
  const [folder, source] = [scratch(), scratch()];
  const sound = await swath(source, '2010-03-02T15:00');
  const lacking = await swath(source, '2010-03-03T15:00', { bandsNm: [412, 443] });
  const [[map], table] = [await mapped(source, '2010-03-02'), join(source, 'table.csv')];
  writeFileSync(table, 'Rrs443\n0.01\n');
  const cases = [
    [map, {}, /not a Level-2 granule/],
    [table, {}, /table.csv.*\.csv/],
    [lacking, {}, /has no Rrs_488/],
    [sound, { sensor: 'seawifs' }, /of modis-aqua, not seawifs/],
    [sound, { products: 'uv-exposure' }, /nearblue reprocess/],
    [sound, { out: sound }, /overwrite the input/],
  ];
  for (const [file, flags, stderr] of cases)
    expect(
      await start('retrieve', { files: [file], out: join(folder, 'scene.nc'), ...flags }).ended,
    ).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(stderr),
    });
  expect(readdirSync(folder)).toEqual([]);
});

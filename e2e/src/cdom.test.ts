import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describeWith, reference, scratchFolders } from '@nearblue/testing';
import { inBrowser } from './browser';
import { openInXarray, readCsv, readJson, reprocess, start, succeed } from './cli';
import { clearRrs, mapped } from './granules';
import { useSharedWorker } from './shared-worker';

const scratch = scratchFolders();
useSharedWorker();
const sensor = 'modis-aqua';
const BANDS_NM = [412, 443, 488, 531, 547, 667];
const models = (store, files, flags = {}) => succeed('models', { files, store, ...flags });

/** One water three times: with no 380 nm, with it, and with a negative blue band. */
function table() {
  const path = join(scratch(), 'spectra.csv');
  const clear = BANDS_NM.map(clearRrs);
  const rows = [
    ['ag443', ...[380, ...BANDS_NM].map((nm) => `Rrs${nm}`)],
    [0.006, '', ...clear],
    [0.006, 0.011, ...clear],
    [0.006, 0.011, ...clear.with(1, -0.001)],
  ];
  writeFileSync(path, rows.join('\n'));
  return path;
}

async function retrieved(flags = {}) {
  const out = join(scratch(), 'out.csv');
  const run = await succeed('retrieve', { files: [table()], products: 'cdom', out, ...flags });
  return { ...run, rows: readCsv(out) };
}

test('a table takes its measured 380 nm where it has one, and validate scores the same values', async () => {
  const { rows, models: used } = await retrieved();
  expect(Object.keys(used).sort()).toEqual(['cdom', 'uv-reflectance']);
  expect(rows.map(({ measured_380 }) => measured_380)).toEqual(['0.000000', '1.000000', '']);
  expect([rows[2].ag_443, rows[2].flags & 4]).toEqual(['', 4]);
  const { statistics } = await succeed('validate', {
    files: [table()],
    products: 'cdom',
    store: scratch(),
  });
  const bias = (Number(rows[0].ag_443) + Number(rows[1].ag_443)) / 2 - 0.006;
  expect(statistics).toMatchObject([{ variable: 'ag_443', n: 2, bias: expect.closeTo(bias, 6) }]);
});

test.each(['s2011', 'a2018', 'qaa-cdom'])('--method %s needs no model', async (method) => {
  const { rows, models: used } = await retrieved({ method });
  expect([used, rows[0].ag_443 > 0, rows[1].ag_443, rows[0].ag_443_unc]).toEqual([
    {},
    true,
    rows[0].ag_443,
    undefined,
  ]);
});

test('two products keep their own absorption apart, and each takes its own method', async () => {
  const products = 'attenuation,cdom';
  const { rows } = await retrieved({ products, iops: true, method: 'lee2005,dqaag' });
  const alone = await retrieved({ iops: true });
  expect(rows[0].a_443_cdom).toBe(alone.rows[0].a_443);
  expect(rows[0].a_443).not.toBe(rows[0].a_443_cdom);
  expect((await retrieved({ method: 's2011,a2018' })).stderr).toContain(
    'cdom takes one --method, and uses s2011',
  );
});

describeWith('python')('maps', () => {
  test('of like seasons make a climatology, which equals the table of their mean', async () => {
    const source = scratch();
    await mapped(source, '2010-03-02', { brightness: () => 0.8 });
    await mapped(source, '2011-04-02', { brightness: () => 1.2 });
    for (const day of ['2010-07-01', '2010-10-01', '2011-01-01']) await mapped(source, day);
    const { products } = await reprocess({
      store: scratch(),
      source,
      sensor,
      period: '2010-MAM..2011-MAM',
      climatology: true,
      products: 'cdom,albedo',
      'max-failed': 0,
    });
    const [cdom, albedo] = products.filter(({ period }) => period === '2010-2011-MAM').slice(-2);
    const { cells, variables } = openInXarray(cdom.path, ['ag_443', 'ag_443_unc', 'flags']);
    const [row] = (await retrieved()).rows;
    expect([cells.length, cells[0].flags, variables.length]).toEqual([24, 0, 8]);
    expect(cells[0].ag_443 / row.ag_443).toBeCloseTo(1, 1);
    expect(cells[0].ag_443_unc / row.ag_443_unc).toBeCloseTo(1, 1);
    expect(openInXarray(albedo.path, ['albedo_vis']).cells).toHaveLength(24);
  });

  test('are made again after a CDOM model is trained and promoted, and no other product is', async () => {
    const [store, source] = [scratch(), scratch()];
    await mapped(source, '2010-03-02');
    const flags = { store, source, sensor, period: '2010-03', products: 'attenuation,cdom,albedo' };
    const built = async () =>
      (await reprocess(flags)).products.filter(({ status }) => status === 'built');
    await built();
    const training = { files: ['cdom'], sensor, store, spectra: 2000, epochs: 1 };
    const { id } = await succeed('train', training);
    expect(await start('models', { files: ['promote', id], store }).ended).toMatchObject({
      code: 1,
      gate: { passed: false },
    });
    await models(store, ['promote', id], { force: true });
    const again = await built();
    expect(again.map(({ product }) => product)).toEqual(['cdom']);
    expect(readJson(again[0].manifest).models.cdom).toBe(id);
    expect((await retrieved({ store })).models.cdom).toBe(id);
    expect(await models(store, ['rollback'])).toMatchObject({ name: 'cdom', previous: id });
    expect(await built()).toEqual([]);
  });
});

describeWith('data', 'python')('real data', () => {
  test("PACE's season takes its measured 380 nm", async () => {
    const { products } = await reprocess({
      store: scratch(),
      sensor: 'pace-oci',
      period: '2025-SNWI',
      source: reference('satellite/pace'),
      bbox: '-163,-1,-159,3',
      products: 'cdom',
    });
    const { cells } = openInXarray(products.at(-1).path, ['measured_380', 'ag_443']);
    expect(cells.filter((cell) => cell.measured_380 === 1 && cell.ag_443 > 0)).toHaveLength(2304);
  });

  test("fine-tuning brings ag and ad nearer to NOMAD's stations, most of which it fits", async () => {
    const nomad = reference('insitu/nomad/nomad_seabass_v2.a_2008200.txt.gz');
    const flags = { sensor: 'seawifs', store: scratch() };
    const { id, card } = await succeed('train', {
      ...flags,
      files: ['cdom'],
      spectra: 10000,
      epochs: 5,
      'fine-tune': nomad,
    });
    expect(card.calibratedOn).toEqual(['measured', 'measured', 'measured']);
    const scoresOf = async (more) =>
      (await succeed('validate', { ...flags, files: [nomad], products: 'cdom', ...more }))
        .statistics;
    const [before, after] = [await scoresOf({}), await scoresOf({ model: id })];
    const nearer = after.filter(({ rmsd }, i) => rmsd < before[i].rmsd);
    expect(nearer.map(({ variable }) => variable)).toEqual(
      expect.arrayContaining(['ag_443', 'ad_443']),
    );
  });
});

describeWith('browser')('models explain', () => {
  test("gives the chain's Shapley values, and each network's", async () => {
    const { html, networks } = await models(scratch(), ['explain', 'cdom'], { sensor });
    expect(networks.map(({ name, outputs }) => [name, outputs.length])).toEqual([
      ['backscattering', 6],
      ['ratios', 2],
      ['detritus', 1],
    ]);
    expect(await inBrowser(html)).toMatchObject({
      requests: 1,
      text: expect.stringMatching(/ag_443.*bbp_380.*zeta/s),
    });
  });
});

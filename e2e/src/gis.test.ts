// What GDAL, odc-stac and a CF checker make of a store and its exports.
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { rollBackProduct } from '@nearblue/graph/status';
import { verifyStore } from '@nearblue/graph/verify';
import { zarrFolder } from '@nearblue/jobs';
import { writeDecades } from '@nearblue/simulator';
import { createStore, readPointer } from '@nearblue/store';
import { describeWith, gisPython, python, scratchFolders } from '@nearblue/testing';
import { readJson, start, succeed } from './cli';
import { buildJob, jobOf } from './in-process';
import { buildRecord } from './records';

const scratch = scratchFolders();

/** Across the date line, over one TIFF tile wide, and with chunks large enough for Blosc. */
const [BBOX, MONTHS] = [[170, 10, 193.5, 16], '2012-01..2012-02'];

describeWith('python', 'gdal')('a store', () => {
  let store, source, outputs, products, catalogue;
  async function publish(period, more = {}) {
    const job = jobOf(store, { source, period, bbox: BBOX, ...more });
    return (
      await buildJob(store, { ...job, subject: { products: ['attenuation'] } }, { publish: true })
    ).outputs[0];
  }
  beforeAll(async () => {
    [source, store] = [scratch(), await createStore(scratch())];
    const sensors = [{ sensor: 'modis-aqua', months: MONTHS, error: 0 }];
    await writeDecades(source, {
      resolution: '4km',
      bbox: BBOX,
      months: MONTHS,
      sensors,
      trend: 0,
      seed: 1,
    });
    outputs = [await publish('2012-01'), await publish('2012-02')];
    products = outputs.map((output) => store.locate(zarrFolder(output)));
    catalogue = store.locate('catalog.json');
  });

  test('and its periods as one GeoTIFF give GDAL and odc-stac what they give xarray', async () => {
    const [tiff, variables] = [join(scratch(), 'kd.tif'), ['Kd_380', 'flags']];
    const files = [dirname(store.locate(outputs[0].folder))];
    await succeed('export', { files, out: tiff, variables: variables.join() });
    const found = gisPython('check_gis.py', { products, tiff, variables, catalogue, ownItems: 2 });
    expect(found.tiff).toEqual({
      bands: ['Kd_380_2012-01', 'Kd_380_2012-02', 'flags_2012-01', 'flags_2012-02'],
      units: ['m-1', 'm-1', null, null],
      overviews: [2],
      title: 'SIMULATED: Diffuse attenuation, MODIS-Aqua, 2012-01-01..2012-02-29',
    });
    expect(found.catalogue).toMatchObject({
      variables: outputs[0].variables.map(({ name }) => name).sort(),
      interval: [['2012-01-01T00:00:00Z', '2012-02-29T23:59:59Z']],
    });
  });

  test('is exported as NetCDF that meets CF, by periods or as a part of a record', async () => {
    const [joined, one, part] = ['joined.nc', 'one.nc', 'part.nc'].map((name) =>
      join(scratch(), name),
    );
    await buildRecord(store, 'box', {
      sensors: 'modis-aqua',
      source,
      period: MONTHS,
      bbox: '171,11,172,12',
    });
    await succeed('export', {
      files: products.toReversed(),
      out: joined,
      variables: 'Kd_380,flags',
    });
    await succeed('export', { files: [products[0]], out: one });
    await succeed('export', {
      files: [store.locate('records/box/attenuation')],
      out: part,
      period: '2012-02',
    });
    expect(python('check_cf.py', { paths: [joined, one, part] })).toEqual([]);
    const record = store.locate('records/box/attenuation/data.zarr');
    expect(
      python('same_periods.py', {
        pairs: [
          [joined, products],
          [part, [record]],
        ],
      }),
    ).toEqual([2, 1]);
    expect(
      readJson(store.locate('stac/record_box_attenuation/collection.json')).extent.spatial.bbox,
    ).toEqual([[171, 11, 172, 12]]);
    expect(
      await start('export', { files: [products[0], products[0]], out: one, force: true }).ended,
    ).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('overlap'),
    });
  });

  test('lists the version that is published, through a change and a rollback', async () => {
    const item = store.locate(
      `stac/${outputs[0].folder.split('/').slice(1, 4).join('_')}/2012-01.json`,
    );
    const other = await publish('2012-01', { methods: ['lee2005'] });
    expect(readJson(item).assets.Kd_380.href).toContain(other.key);
    await rollBackProduct(
      store,
      { folder: other.folder, pointer: await readPointer(store, other.folder) },
      {},
    );
    expect(readJson(item).assets.Kd_380.href).toContain(outputs[0].key);
  });

  test('has a damaged collection if an item is wrong, but not while a run is listing it', async () => {
    const key = `stac/${outputs[0].folder.split('/').slice(1, 4).join('_')}/2012-01.json`;
    const listed = await store.get(key);
    await store.put(key, Buffer.from('{}'));
    const damageIn = async (seen) => (await verifyStore(seen)).damage.map((one) => one.key);
    expect(await damageIn(store)).toEqual([key]);
    // Each look finds it as some other run has just left it.
    let looks = 0;
    const busy = {
      ...store,
      async getTagged(own) {
        if (own === key) await store.put(key, Buffer.from(`{"run": ${looks++}}`));
        return store.getTagged(own);
      },
    };
    expect(await damageIn(busy)).toEqual([]);
    await store.put(key, listed);
  });

  test('of an earlier release gets a catalogue that odc-stac loads', async () => {
    for (const path of products) {
      const [item, array] = [join(path, '../item.json'), join(path, 'Kd_380/zarr.json')];
      const {
        assets: { data, quicklook, manifest },
        ...rest
      } = readJson(item);
      // That release wrote no checksums either.
      for (const name of ['checksums.json', 'checksums.backup.json'])
        rmSync(join(path, '..', name));
      writeFileSync(item, JSON.stringify({ ...rest, assets: { data, quicklook, manifest } }));
      writeFileSync(array, readFileSync(array, 'utf8').replace('proj:epsg', 'comment'));
    }
    const tiff = join(scratch(), 'record.tif');
    for (const name of ['stac', 'catalog.json']) rmSync(store.locate(name), { recursive: true });
    expect(await succeed('catalog', { store: store.localFolder })).toMatchObject({
      path: catalogue,
      products: 2,
      records: 1,
    });
    await succeed('export', {
      files: [store.locate('records/box/attenuation')],
      out: tiff,
      variables: 'Kd_380',
    });
    const request = { products, catalogue, ownItems: 0 };
    expect(gisPython('check_gis.py', request).catalogue.collections).toHaveLength(4);
    const record = [store.locate('records/box/attenuation/data.zarr')];
    expect(
      gisPython('check_gis.py', { products: record, tiff, variables: ['Kd_380'] }).tiff.bands,
    ).toHaveLength(2);
  });
});

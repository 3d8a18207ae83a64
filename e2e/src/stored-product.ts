// A small product in the pipeline's own layout, for tests that need no run.
import { zarrFolder } from '@nearblue/jobs';
import { parsePeriods } from '@nearblue/core/periods';
import { createStore, movePointer, putRecord } from '@nearblue/store';
import { openTileWriter, writeMetadata } from '@nearblue/zarr';

/** Two tiles by two, of which the grid cuts three short. */
export const TILING = {
  grid: { resolution: '4km', top: 2000, left: 3000, height: 100, width: 200 },
  tileHeight: 64,
  tileWidth: 128,
};

const VARIABLES = [
  {
    name: 'Kd_380',
    type: 'float32',
    attributes: { units: 'm-1', ancillary_variables: 'nobs flags' },
  },
  { name: 'nobs', type: 'int32', fill: 0, attributes: { units: '1' } },
  { name: 'source', type: 'uint8', fill: 0, attributes: { flag_values: [0, 1, 2] } },
  { name: 'flags', type: 'uint16', fill: 1, attributes: { flag_masks: [1, 256] } },
];

const ATTRIBUTES = {
  title: 'SIMULATED: attenuation at 25 °C',
  simulated: 'true',
  resolution: '4km',
  l2_flag_names: '',
  wind: 5.25,
  depths: [0.5, 10],
  nearblue_format_version: 1,
  nearblue_key: 'k1',
};

/** Publishes it with its first tile empty, and gives the path of its Zarr store. */
export async function storeProduct(location) {
  const [store, period] = [
    await createStore(location),
    'products/attenuation/modis-aqua/4km/2010-MAM',
  ];
  const output = { folder: period, key: 'k1', variables: VARIABLES, picture: {} };
  const [writer, folder] = [
    openTileWriter(store, { ...output, tiling: TILING }),
    zarrFolder(output),
  ];
  const cells = { length: TILING.tileHeight * TILING.tileWidth };
  for (const tile of [1, 2, 3]) {
    const values = {
      Kd_380: Float32Array.from(cells, (_, i) => (i % 7 ? tile + Math.sin(i * i) : NaN)),
      nobs: Int32Array.from(cells, (_, i) => (i % 7) * tile),
      source: Uint8Array.from(cells, (_, i) => i % 3),
      flags: Uint16Array.from(cells, (_, i) => (i % 7 ? 0 : 257)),
    };
    for (const { name } of VARIABLES) await writer.write(name, tile, values[name]);
  }
  await writeMetadata(store, folder, {
    tiling: TILING,
    period: parsePeriods('2010-MAM')[0],
    variables: VARIABLES,
    attributes: ATTRIBUTES,
  });
  const objects = (await store.list(folder)).length;
  await putRecord(store, `${period}/k1/manifest.json`, { key: 'k1', objects });
  await movePointer(store, period, 'k1');
  return store.locate(folder);
}

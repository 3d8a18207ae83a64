import { latitudes, longitudes, type Tiling } from '@nearblue/core/grid';
import type { AttributeValue, MapVariable } from '@nearblue/jobs';
import { extentOf, isClimatology, type Period } from '@nearblue/core/periods';
import { putJson, type Store } from '@nearblue/store';
import * as zarr from 'zarrita';
import { CODECS, createMapArray, type Root } from './dataset';
import { compress } from './zstd';

export interface DatasetDescription {
  tiling: Tiling;
  period: Period;
  variables: readonly MapVariable[];
  /** Text and numbers only, so that xarray can also save the dataset as NetCDF. */
  attributes: Record<string, AttributeValue>;
}

const WGS84 = {
  grid_mapping_name: 'latitude_longitude',
  semi_major_axis: 6378137,
  inverse_flattening: 298.257223563,
  crs_wkt:
    'GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],' +
    'PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433],AUTHORITY["EPSG","4326"]]',
};

async function writeCoordinates(
  store: Store,
  folder: string,
  root: Root,
  { tiling, period }: DatasetDescription,
) {
  const write = async (
    name: string,
    dimensions: Record<string, number>,
    values: ArrayLike<number>,
    attributes: zarr.Attributes,
  ) => {
    const shape = Object.values(dimensions);
    const options = {
      shape,
      chunkShape: shape,
      dimensionNames: Object.keys(dimensions),
      attributes,
    };
    await zarr.create(root.resolve(name), {
      ...options,
      dtype: 'float64',
      fillValue: NaN,
      codecs: CODECS,
    });
    const chunk = await compress(new Uint8Array(Float64Array.from(values).buffer));
    await store.put([folder, name, 'c', ...shape.map(() => 0)].join('/'), chunk);
  };
  const { grid } = tiling;
  await write('lat', { lat: grid.height }, latitudes(grid), {
    standard_name: 'latitude',
    units: 'degrees_north',
    axis: 'Y',
  });
  await write('lon', { lon: grid.width }, longitudes(grid), {
    standard_name: 'longitude',
    units: 'degrees_east',
    axis: 'X',
  });

  const clock = { units: 'days since 1970-01-01', calendar: 'proleptic_gregorian' };
  const bounds = { [isClimatology(period) ? 'climatology' : 'bounds']: 'time_bnds' };
  const [{ first, last }] = period.ranges;
  await write('time', { time: 1 }, [(first + last + 1) / 2], {
    standard_name: 'time',
    axis: 'T',
    ...clock,
    ...bounds,
  });
  await write('time_bnds', { time: 1, nv: 2 }, [first, extentOf(period).last + 1], clock);

  const scalar = { shape: [], chunkShape: [], dimensionNames: [] };
  await zarr.create(root.resolve('crs'), {
    ...scalar,
    dtype: 'int32',
    fillValue: 0,
    codecs: CODECS,
    attributes: WGS84,
  });
}

/** Makes a folder of chunks into a Zarr v3 group: coordinates, metadata, and last the consolidated root. */
export async function writeMetadata(
  store: Store,
  folder: string,
  description: DatasetDescription,
): Promise<void> {
  const pending = new Map<string, Uint8Array>();
  const root = zarr.root(pending);
  await writeCoordinates(store, folder, root, description);
  for (const variable of description.variables)
    await createMapArray(root, description.tiling, variable);

  const metadata: Record<string, unknown> = {};
  for (const [path, bytes] of pending) {
    await store.put(folder + path, bytes);
    metadata[path.split('/')[1]] = JSON.parse(Buffer.from(bytes).toString());
  }
  await putJson(store, `${folder}/zarr.json`, {
    zarr_format: 3,
    node_type: 'group',
    attributes: {
      ...description.attributes,
      coordinates: 'time_bnds crs',
      'proj:code': 'EPSG:4326',
    },
    consolidated_metadata: { kind: 'inline', must_understand: false, metadata },
  });
}

import { boundsOf, gridName, stepDeg, type Bbox } from '@nearblue/core/grid';
import { sensorName, type Output } from '@nearblue/jobs';
import { instrumentOf, timeCoverage, titleOf } from './attributes';

const EXTENSIONS = [
  'https://stac-extensions.github.io/datacube/v2.3.0/schema.json',
  'https://stac-extensions.github.io/projection/v2.0.0/schema.json',
  'https://stac-extensions.github.io/raster/v1.1.0/schema.json',
];
export const STAC_VERSION = '1.1.0';
export const ZARR = 'application/vnd.zarr; version=3';

export const bboxOf = ([west, south, east, north]: Bbox) => [
  west,
  south,
  east > 180 ? east - 360 : east,
  north,
];

interface Band {
  name: string;
  data_type: string;
  /** Earlier releases left it out. */
  nodata?: number | string;
}

/** An asset for each variable, in the form and with the media type that odc-stac loads. */
export const bandAssets = (bands: readonly Band[], hrefOf: (name: string) => string) =>
  Object.fromEntries(
    bands.map(({ name, ...band }) => [
      name,
      {
        ...{ href: hrefOf(name), type: 'application/x-zarr', roles: ['data'] },
        // Without a value for no data, it would turn the fill of a count or a flag into zero.
        'raster:bands': [band.nodata === undefined ? { ...band, data_type: 'float32' } : band],
      },
    ]),
  );

/** GeoJSON cuts a box across the date line in two. */
function geometryOf(west: number, south: number, east: number, north: number) {
  const box = (from: number, to: number) => [
    [
      [from, south],
      [to, south],
      [to, north],
      [from, north],
      [from, south],
    ],
  ];
  return east > 180
    ? { type: 'MultiPolygon', coordinates: [box(west, 180), box(-180, east - 360)] }
    : { type: 'Polygon', coordinates: box(west, east) };
}

/** A STAC 1.1 item for one product. Its links are relative, so the folder can be moved. */
export function stacItem(output: Output) {
  const { grid } = output.tiling;
  const [west, south, east, north] = boundsOf(grid);
  const step = stepDeg(grid);
  const [start, end] = timeCoverage(output);
  const sensor = instrumentOf(output);
  const bands = output.variables.map(({ name, type, fill, attributes }) => ({
    name,
    description: attributes.long_name,
    unit: attributes.units,
    data_type: type,
    nodata: fill ?? 'nan',
  }));
  return {
    type: 'Feature',
    stac_version: STAC_VERSION,
    stac_extensions: EXTENSIONS,
    id: [output.product, sensorName(output), gridName(grid), output.period.name, output.key].join(
      '_',
    ),
    bbox: bboxOf(boundsOf(grid)),
    geometry: geometryOf(west, south, east, north),
    properties: {
      title: titleOf(output),
      description: `${output.title}. ${output.description}, processed by nearblue.`,
      datetime: null,
      start_datetime: start,
      end_datetime: end,
      platform: sensor?.platform.toLowerCase(),
      instruments: sensor && [sensor.instrument.toLowerCase()],
      'nearblue:simulated': output.simulated,
      'proj:code': 'EPSG:4326',
      'proj:shape': [grid.height, grid.width],
      'proj:transform': [step, 0, west, 0, -step, north],
      'cube:dimensions': {
        time: { type: 'temporal', extent: [start, end] },
        lat: {
          type: 'spatial',
          axis: 'y',
          extent: [south, north],
          step: -step,
          reference_system: 4326,
        },
        lon: { type: 'spatial', axis: 'x', extent: [west, east], step, reference_system: 4326 },
      },
      'cube:variables': Object.fromEntries(
        bands.map(({ name, ...band }) => [
          name,
          { dimensions: ['time', 'lat', 'lon'], type: 'data', ...band },
        ]),
      ),
    },
    links: [{ rel: 'store', href: './data.zarr', type: ZARR }],
    assets: {
      ...bandAssets(bands, (name) => `./data.zarr/${name}`),
      data: { href: './data.zarr', type: ZARR, roles: ['data'], bands },
      quicklook: { href: './quicklook.png', type: 'image/png', roles: ['overview'] },
      manifest: { href: './manifest.json', type: 'application/json', roles: ['metadata'] },
    },
  };
}

export type Item = ReturnType<typeof stacItem>;

// `retrieve` for a Level-2 granule: a NetCDF file on its own pixels, and a picture.
import { writeFile } from 'node:fs/promises';
import { basename } from 'node:path';
import { VERSION } from '@nearblue/core/assets';
import { BadFileError } from '@nearblue/core/errors';
import { writeOutput } from '@nearblue/core/text';
import { FLAGS, gather, TABLE_FLAGS } from '@nearblue/product';
import { findProduct, MAIN_PRODUCT, modelIds, wantedOf } from '@nearblue/products';
import { drawSwath } from '@nearblue/reports/maps';
import { shippedBathymetryId } from '@nearblue/satellite/bathymetry';
import {
  clearPixels,
  describeGranule,
  linesPerSlab,
  openSwath,
  signedLongitude,
  standardFlags,
  versionNumberOf,
  type Swath,
} from '@nearblue/satellite/granules';
import {
  firstFrom,
  physicalValues,
  readField,
  withNetcdf,
  writeBlocks,
  type Block,
  type NetcdfFile,
} from '@nearblue/satellite/netcdf';
import { findSensor, SENSOR_IDS } from '@nearblue/sensors';
import { emptyChunk } from '@nearblue/zarr';
import { netcdfAttributes, netcdfLayout } from '@nearblue/zarr/exports';
import { openPixelRetriever } from './scene-pixels';
import type { Choices } from './spectra';

export interface SceneRequest extends Choices {
  /** If given, the granule must be of it. */
  sensor?: string;
  products: readonly string[];
  /** The Level-2 flags that exclude a pixel. Left out, NASA's. */
  flags?: readonly string[];
  allowFlags: readonly string[];
  out: string;
  picture: string;
  signal?: AbortSignal;
}

const DIMENSIONS = ['number_of_lines', 'pixels_per_line'];
const PIXELS_IN_CHUNK = 2 ** 17;
/** The values are not rounded, so a higher level gains little. */
const DEFLATE_LEVEL = 1;

const POSITIONS = [
  { name: 'lat', standard_name: 'latitude', long_name: 'Latitude', units: 'degrees_north' },
  { name: 'lon', standard_name: 'longitude', long_name: 'Longitude', units: 'degrees_east' },
].map(({ name, ...attributes }) => ({ name, type: 'float32' as const, attributes }));

function headerOf(file: NetcdfFile, path: string, asked?: string) {
  const header = describeGranule(file, path);
  if (header?.level !== 'l2')
    throw new BadFileError('it is not a Level-2 granule. For maps, use "nearblue reprocess".');
  if (!SENSOR_IDS.includes(header.sensor))
    throw new BadFileError(`it is of ${header.sensor}. Use a granule of ${SENSOR_IDS.join(', ')}.`);
  if (asked !== undefined && asked !== header.sensor)
    throw new BadFileError(
      `it is of ${header.sensor}, not ${asked}. Leave out --sensor, and give no other sensor's --model.`,
    );
  return header;
}

function positionsOf({ latitude, longitude }: Swath) {
  const [lat, lon] = [latitude, longitude].map((variable) => physicalValues(readField(variable)));
  for (let i = 0; i < lat.length; i++) {
    lon[i] = signedLongitude(lon[i]);
    if (!(Math.abs(lat[i]) <= 90) || Number.isNaN(lon[i])) lat[i] = lon[i] = NaN;
  }
  return { lat, lon };
}

async function retrieveOpen(file: NetcdfFile, path: string, request: SceneRequest) {
  const { products, out, picture, bathymetry: ownDepths, signal } = request;
  const [header, swath] = [headerOf(file, path, request.sensor), openSwath(file)];
  const [sensor, { lines, pixels: width }] = [findSensor(header.sensor), swath];
  const version = versionNumberOf({ ...header, file: path });
  const masked = (request.flags ?? standardFlags(undefined, { sensor: sensor.id, version })).filter(
    (flag) => !request.allowFlags.includes(flag),
  );
  const [clear, { lat, lon }] = [clearPixels(swath, masked), positionsOf(swath)];
  const { planes, variables, retrieve } = openPixelRetriever(swath, sensor, products, request);
  const wanted = wantedOf(products, request);
  const models = await modelIds(wanted, sensor.id, request.models);
  const bathymetry =
    (ownDepths === undefined ? '' : `${basename(ownDepths)}+`) + shippedBathymetryId();
  const shown = products.includes(MAIN_PRODUCT) ? MAIN_PRODUCT : products[0];
  const { variable: drawn, scale } = findProduct(shown).picture(
    sensor.bandsNm,
    wanted[shown] ?? {},
  );
  const values = new Float32Array(lat.length);
  const step = linesPerSlab(planes, width, PIXELS_IN_CHUNK * planes.length);
  const counts = { retrieved: 0, byFlags: new Uint32Array(2 ** 16) };

  async function* blocks(): AsyncGenerator<Block> {
    for (let top = 0; top < lines; top += step) {
      signal?.throwIfAborted();
      const [height, start] = [Math.min(step, lines - top), top * width];
      const [region, end] = [{ start: [top, 0], count: [height, width] }, start + height * width];
      const own = clear.subarray(firstFrom(clear, start), firstFrom(clear, end));
      const pixels = own.map((pixel) => pixel - start);
      const places = { lat: gather(lat, own), lon: gather(lon, own) };
      const found = await retrieve({ top, left: 0, height, width }, pixels, places);
      yield { name: 'lat', region, values: lat.subarray(start, end) };
      yield { name: 'lon', region, values: lon.subarray(start, end) };
      for (const [v, packed] of [...found.values, found.score, found.flags].entries()) {
        const block = emptyChunk(variables[v], end - start);
        for (let i = 0; i < pixels.length; i++) block[pixels[i]] = packed[i];
        if (variables[v].name === drawn) values.set(block, start);
        yield { name: variables[v].name, region, values: block };
      }
      for (let i = 0; i < pixels.length; i++) {
        counts.byFlags[found.flags[i]]++;
        if (!found.values.some((one) => Number.isNaN(one[i]))) counts.retrieved++;
      }
      counts.byFlags[FLAGS.no_observation] += end - start - pixels.length;
    }
  }

  const [start, end] = [header.scans.startMs, header.scans.endMs].map((ms) =>
    new Date(ms).toISOString(),
  );
  const title = `${sensor.title}, ${start.slice(0, 16).replace('T', ' ')} UTC`;
  const attributes = {
    Conventions: 'CF-1.10',
    title: `${header.simulated ? 'SIMULATED: ' : ''}Ocean colour products of ${title}`,
    source: basename(path),
    history: `Retrieved by nearblue ${VERSION}`,
    references: [...new Set(products.map((name) => findProduct(name).reference))].join('; '),
    ...{ simulated: String(header.simulated), sensor: sensor.id, bathymetry },
    ...{ platform: sensor.platform, instrument: sensor.instrument },
    ...{ time_coverage_start: start, time_coverage_end: end },
    l2_flag_names: masked.join(),
    products: JSON.stringify(wanted),
    models: Object.entries(models)
      .map((model) => model.join(':'))
      .join(' '),
    nearblue_version: VERSION,
  };
  const placed = variables.map((one) => ({
    ...one,
    attributes: { ...one.attributes, coordinates: 'lat lon' },
  }));
  const layout = {
    attributes: netcdfAttributes(attributes),
    variables: [...POSITIONS, ...placed].map((one) =>
      netcdfLayout({ ...one, dimensions: DIMENSIONS, shape: [lines, width] }, [step, width]),
    ),
    deflateLevel: DEFLATE_LEVEL,
  };
  await writeOutput(out, (temporary) => writeBlocks(temporary, layout, blocks()));
  const { units, long_name: subtitle } =
    variables.find(({ name }) => name === drawn)?.attributes ?? {};
  const caption = {
    title,
    subtitle: String(subtitle),
    legend: `${drawn} (${String(units)})`,
    scale,
  };
  const png = await drawSwath(
    { pixels: width, lat, lon, values },
    { ...caption, simulated: header.simulated },
  );
  await writeOutput(picture, (temporary) => writeFile(temporary, png));

  const flagged = Object.entries(TABLE_FLAGS).map(
    ([name, bit]) =>
      [
        name,
        counts.byFlags.reduce((sum, count, flags) => (flags & bit ? sum + count : sum), 0),
      ] as const,
  );
  return {
    ...{ file: path, out, picture, sensor: sensor.id, models, bathymetry },
    ...{ rows: lat.length, columns: variables.map(({ name }) => name) },
    ...{ retrieved: counts.retrieved, flagged: Object.fromEntries(flagged) },
  };
}

export const retrieveScene = (path: string, request: SceneRequest) =>
  withNetcdf(path, (file) => retrieveOpen(file, path, request));

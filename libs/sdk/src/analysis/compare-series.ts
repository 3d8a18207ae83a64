// The operations that read published products, with no server.
import {
  compareProducts,
  openProduct,
  openPublished,
  seriesFrame,
  seriesOf,
  seriesPage,
  type Opened,
} from '@nearblue/analysis';
import { DamagedError, InputError } from '@nearblue/core/errors';
import { parseBbox } from '@nearblue/core/grid';
import { extentOf, isClimatology, isoDate, parsePeriods } from '@nearblue/core/periods';
import { csvOf } from '@nearblue/insitu';
import { formatNumber } from '@nearblue/reports';
import { findInstrument } from '@nearblue/sensors';
import { storeAt } from '@nearblue/store';
import { listPlaces } from '@nearblue/graph/status';
import type { Options, OptionsOf } from '../caller';
import { placeOf } from '../options/places';
import { listOf, required, storeOf } from '../options/values';
import { aligned } from '../outcome';
import { deliver } from './reports';
import { warningOfDamage } from '../options/damage';

const openAll = (files: readonly string[]) =>
  Promise.all(files.map((file) => openProduct(placeOf("A product's path", file))));

export async function compare(options: OptionsOf<'compare'>) {
  const files = [options.a, options.b];
  const [a, b] = await openAll(files);
  const report = await compareProducts(a, b, listOf(options.variables), options);
  const { variables, simulated, resolution, warnings } = report.result;
  for (const warning of warnings) options.say(`warning: ${warning}`);
  const rows = variables.map(
    ({ variable, reference, n, flagged, meanUrd, medianUrd, maurd, slope, r2 }) => [
      variable,
      reference,
      String(n),
      String(flagged),
      ...[meanUrd, medianUrd, maurd, slope, r2].map(formatNumber),
    ],
  );
  const lines = [
    `${simulated ? 'SIMULATED. ' : ''}URD is 2 (A - B) / (A + B), at ${resolution}:`,
    ...aligned(
      [['A', 'B', 'cells', 'flagged', 'mean URD', 'median URD', 'MAURD', 'slope', 'R2'], ...rows],
      2,
    ),
  ];
  return deliver('comparison', report, lines, { ...options, files });
}

/** What the flags leave of the store's published products. A climatology has no place in time. */
export async function chooseProducts(options: Options): Promise<Opened[]> {
  const sensor = options.sensor && findInstrument(options.sensor).id;
  const names = listOf(options.products).map((name) => name.toLowerCase());
  const days =
    options.period === undefined ? undefined : parsePeriods(options.period).map(extentOf);
  const [first, last] = days
    ? [isoDate(days[0].first), isoDate(days[days.length - 1].last)]
    : ['0', '9'];
  const location = storeOf(options);
  const store = warningOfDamage(await storeAt(location), options);
  const places = await listPlaces(store);
  const isWithin = ({ start, end }: { start: string; end: string }) =>
    start >= first && end <= last;
  const chosen: Opened[] = [];
  for (const { folder, product, grid, period, ...place } of places) {
    const isAsked =
      (names.length === 0 || names.includes(product.toLowerCase())) &&
      place.sensor === (sensor ?? place.sensor) &&
      grid.startsWith(options.resolution ?? '') &&
      !isClimatology({ name: period });
    if (!isAsked) continue;
    // Damage to a period that is not wanted stops nothing.
    const opened = await openPublished(store, folder).catch((error: unknown) => {
      const own = error instanceof DamagedError && extentOf(parsePeriods(period)[0]);
      if (!own || isWithin({ start: isoDate(own.first), end: isoDate(own.last) })) throw error;
    });
    if (opened && isWithin(opened.identity)) chosen.push(opened);
  }
  if (chosen.length > 0) return chosen;
  const held = [...new Set(places.map((place) => `${place.product} of ${place.sensor}`))];
  throw new InputError(
    held.length === 0
      ? `${location} holds no published product. Check --store, or run reprocess.`
      : `None of the products in ${location} is of that product, sensor, resolution and period. It has ${held.join(', ')}.`,
  );
}

export async function series(options: Options) {
  const bbox = parseBbox(required(options.bbox, '--bbox', '-130,-30,-110,-20'));
  const result = await seriesOf(
    options.files?.length ? await openAll(options.files) : await chooseProducts(options),
    bbox,
    listOf(options.variables),
    options,
  );
  for (const warning of result.warnings) options.say(`warning: ${warning}`);
  const rows = result.series.map(
    ({ variable, sensor, simulated, grid, period, cells, flagged, median, q25, q75 }) => [
      variable,
      simulated ? `${sensor} (SIMULATED)` : sensor,
      grid,
      period,
      String(cells),
      String(flagged),
      ...[median, q25, q75].map(formatNumber),
    ],
  );
  const lines = aligned(
    [['variable', 'sensor', 'grid', 'period', 'cells', 'flagged', 'median', '25%', '75%'], ...rows],
    4,
  );
  return deliver(
    'series',
    { result, html: await seriesPage(result), csv: await csvOf(seriesFrame(result)) },
    lines,
    options,
  );
}

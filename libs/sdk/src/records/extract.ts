// `extract`: values at points and series for regions, from a record or from plain products.
import { openProduct, type Opened } from '@nearblue/analysis';
import {
  assessSensors,
  cubesFor,
  extractPoints,
  formatSlope,
  MOST_ROWS,
  openIn,
  readRegions,
  scaleOf,
  select,
  sensorWarnings,
  seriesOfRegions,
  stacksOf,
  type RegionTrend,
  type Selected,
  type Stack,
} from '@nearblue/analysis/record';
import { VERSION } from '@nearblue/core/assets';
import { InputError } from '@nearblue/core/errors';
import { parsePeriods } from '@nearblue/core/periods';
import { countOf } from '@nearblue/core/text';
import { kindOfOutput, withSource, writeTable } from '@nearblue/insitu';
import { listRecords, publishedCubes, readSpec } from '@nearblue/record';
import { formatNumber } from '@nearblue/reports';
import { LEAST_YEARS } from '@nearblue/science/trends';
import { storeAt, type Store } from '@nearblue/store';
import { chooseProducts } from '../analysis/compare-series';
import { cancellable, type Options } from '../caller';
import { warningOfDamage } from '../options/damage';
import { placeOf } from '../options/places';
import { outputPath, sayNotes, selectingOf } from '../options/stations';
import { listOf, required, storeOf } from '../options/values';
import { aligned, answer, type Outcome } from '../outcome';

const MOST_LINES = 40;

/** What `--json` prints. */
export interface Extracted {
  out: string;
  rows: number;
  columns: string[];
  simulated: boolean;
  /** The rows of points, or the cells of regions in all periods, that are flagged as doubtful. */
  doubtful: number;
  /** The rows of points that have a value. */
  extracted?: number;
  trends?: RegionTrend[];
}

async function openNamed(store: Store, name: string, options: Options): Promise<Opened[]> {
  if (/[\\/]|\.zarr$/.test(name)) return [await openProduct(placeOf("A product's path", name))];
  if (await readSpec(store, name)) {
    const opened = await Promise.all(
      (await publishedCubes(store, name)).map(({ folder }) => openIn(store, folder)),
    );
    if (opened.length > 0) return opened.filter((one) => one !== undefined);
    throw new InputError(`Nothing of ${name} is published yet. Run "nearblue record ${name}".`);
  }
  const { sensor, period } = options.typed ?? {};
  const products = await chooseProducts({
    ...options,
    products: name,
    sensor,
    period,
    resolution: undefined,
  }).catch(async (error: unknown) => {
    const records = error instanceof InputError ? await listRecords(store) : [];
    throw records.length > 0
      ? new InputError(`${(error as Error).message} Its records are ${records.join(', ')}.`)
      : error;
  });
  const periods =
    period === undefined || /-\d\d-\d\d/.test(period)
      ? undefined
      : parsePeriods(period).map((one) => one.name);
  // Of a range of months, the seasons within it are not wanted.
  const exact = products.filter(({ identity }) => periods?.includes(identity.period));
  return exact.length > 0 ? exact : products;
}

const leftOut = ({ keepDoubtful }: Options, count: number, what: string) =>
  count > 0
    ? [
        `${countOf(count, what)} flagged as doubtful, and ${keepDoubtful ? 'kept' : 'left out; --keep-doubtful takes them'}`,
      ]
    : [];

async function atPoints(
  file: string,
  selection: readonly Selected[],
  common: Pick<Extracted, 'out' | 'simulated'> & { notes: string[] },
  options: Options,
) {
  const { notes, ...result } = common;
  const { summary, series, ...counts } = await cancellable(options, (signal) =>
    withSource(
      file,
      { ...selectingOf(options), needsTime: true, takesNight: true, signal },
      (source) =>
        extractPoints(() => source.table({}), selection, {
          ...common,
          notes,
          keepDoubtful: options.keepDoubtful ?? false,
        }),
    ),
  );
  sayNotes(options, summary, series ? ['position'] : ['time', 'position']);
  if (counts.extracted === 0)
    options.say('warning: no row has a value. The column extract_note says why.');
  const rows = `${countOf(counts.rows, 'row')}${series ? ` for ${countOf(summary.rows, 'site')}` : ''}, ${counts.extracted.toLocaleString('en')} with a value`;
  return answer({ ...result, ...counts }, [
    `${common.simulated ? 'SIMULATED. ' : ''}${rows}`,
    ...leftOut(options, counts.doubtful, 'row'),
    common.out,
  ]);
}

async function inRegions(
  store: Store,
  file: string,
  selection: readonly Selected[],
  { notes, ...result }: Parameters<typeof atPoints>[2],
  options: Options,
) {
  const regions = await readRegions(file, options.sayOnce);
  const periods = Math.max(...selection.map(({ stack }) => stack.periods.length));
  if (regions.length * periods > MOST_ROWS)
    throw new InputError(
      `${file}: ${regions.length} regions in ${periods} periods are over the limit of ${MOST_ROWS.toLocaleString('en')} rows. Split the file.`,
    );
  async function halfWidthOf({ record = '', variables }: Stack, variable: string) {
    const spec = await readSpec(store, record);
    const cubes = spec && cubesFor(await publishedCubes(store, record), variable);
    if (!spec || !cubes) {
      if (record)
        options.sayOnce(
          `warning: the intervals leave out the errors of the sensors' offsets, since the record ${record} is not in this store. Check --store.`,
        );
      return 0;
    }
    const scale = scaleOf(variable, variables.get(variable) ?? '');
    const assessment = await assessSensors(store, spec, cubes, variable, scale);
    for (const warning of sensorWarnings(assessment, variable, scale))
      options.sayOnce(`warning: ${warning}`);
    return assessment.halfWidth;
  }
  const { columns, trends, doubtful, empty } = await seriesOfRegions(selection, regions, {
    keepDoubtful: options.keepDoubtful ?? false,
    halfWidthOf,
  });
  for (const name of empty)
    options.say(
      `warning: ${name} holds the centre of no cell of the map. Check that longitude comes first, or give a small place with --points.`,
    );
  const fitted = trends.filter(({ years }) => years > 0);
  if (fitted.some(({ years }) => years < LEAST_YEARS.reliable))
    options.say(
      `warning: a trend over fewer than ${LEAST_YEARS.reliable} years is too short for its test to be trusted`,
    );
  await writeTable(result.out, [{ frame: columns }], { notes });
  const rows = columns[0].cells.length;
  const lines = fitted
    .slice(0, MOST_LINES)
    .map((one) => [
      one.region,
      one.variable,
      `${one.units} a decade`,
      formatSlope(one),
      formatNumber(one.p),
    ]);
  return answer({ ...result, rows, columns: columns.map(({ name }) => name), doubtful, trends }, [
    `${result.simulated ? 'SIMULATED. ' : ''}${countOf(rows, 'row')} for ${countOf(regions.length, 'region')}`,
    ...leftOut(options, doubtful, 'value'),
    ...(lines.length > 0
      ? aligned([['region', 'variable', 'units', 'trend (95%)', 'p'], ...lines], 3)
      : []),
    result.out,
  ]);
}

export async function extract(options: Options & { files: string[] }): Promise<Outcome<Extracted>> {
  const { points, regions } = options;
  const file = points ?? regions;
  if (file === undefined || (points !== undefined && regions !== undefined))
    throw new InputError(
      'Give either --points, a table of positions, or --regions, a GeoJSON file of polygons.',
    );
  const out = outputPath(required(options.out, '--out', 'series.csv'), [file]);
  kindOfOutput(out);
  const store = warningOfDamage(await storeAt(storeOf(options)), options);
  const products: Opened[] = [];
  for (const name of new Set(options.files))
    products.push(...(await openNamed(store, name, options)));
  const selection = select(await stacksOf(products), listOf(options.typed?.variables));
  const simulated = selection.some(({ stack }) => stack.simulated);
  const common = {
    out,
    simulated,
    notes: [
      `${simulated ? 'SIMULATED values' : 'Values'} of ${selection.map(({ stack }) => stack.product).join(', ')}, extracted by nearblue ${VERSION}.`,
    ],
  };
  return points === undefined
    ? inRegions(store, file, selection, common, options)
    : atPoints(file, selection, common, options);
}

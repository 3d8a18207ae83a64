// `series`: a region's median and spread in each period.
import { choose, InputError } from '@nearblue/core/errors';
import { gridName, mapGrid, type Bbox } from '@nearblue/core/grid';
import { numberColumn, textColumn, type Frame } from '@nearblue/insitu';
import { DAY_MS } from '@nearblue/core/periods';
import {
  formatNumber,
  list,
  markup,
  page,
  seriesPlot,
  table,
  type Content,
  type Series,
} from '@nearblue/reports';
import { meanAndSd, quantile } from '@nearblue/science/statistics';
import { FORMAT_VERSION } from '@nearblue/store';
import {
  countFlags,
  flagWarnings,
  noneFlagged,
  readCells,
  type Flagged,
  type Screening,
} from './flagged';
import { mainVariables, type Opened } from './products';

const QUANTILES = { median: 0.5, q25: 0.25, q75: 0.75, q05: 0.05, q95: 0.95 };
const FIGURES = [...(Object.keys(QUANTILES) as (keyof typeof QUANTILES)[]), 'mean', 'sd'] as const;
const LABELS = [
  'product',
  'variable',
  'units',
  'sensor',
  'grid',
  'period',
  'start',
  'end',
] as const;

/** One variable in one period. With no cells, its figures are NaN. */
interface SeriesRow
  extends
    Flagged,
    Record<(typeof LABELS)[number], string>,
    Record<(typeof FIGURES)[number], number> {
  simulated: boolean;
  cells: number;
}

export interface RegionSeries {
  formatVersion: number;
  bbox: Bbox;
  goodOnly: boolean;
  warnings: string[];
  series: SeriesRow[];
}

async function rowOf(
  opened: Opened,
  variable: string,
  bbox: Bbox,
  screening: Screening,
): Promise<SeriesRow> {
  const {
    identity: { product, sensor, period, start, end, simulated },
    grid,
  } = opened;
  const window = mapGrid(grid.resolution, bbox);
  const { values: all, flags } = await readCells(opened, variable, window, screening);
  const flagged = noneFlagged();
  for (const bits of flags) countFlags(flagged, bits);
  let cells = 0;
  for (const value of all) if (!Number.isNaN(value)) all[cells++] = value;
  const sorted = all.subarray(0, cells).sort();
  const quantiles = Object.fromEntries(
    Object.entries(QUANTILES).map(([name, share]) => [name, quantile(sorted, share)]),
  ) as typeof QUANTILES;

  return {
    product,
    variable,
    units: opened.variables.get(variable) ?? '',
    sensor,
    grid: gridName(grid),
    period,
    start,
    end,
    simulated,
    cells,
    ...flagged,
    ...quantiles,
    ...meanAndSd(sorted),
  };
}

/** The cells that the box touches, each counted alike. */
export async function seriesOf(
  products: readonly Opened[],
  bbox: Bbox,
  asked: readonly string[],
  screening: Screening = {},
): Promise<RegionSeries> {
  const held = [...new Set(products.flatMap(({ variables }) => [...variables.keys()]))];
  const wanted = asked.map((name) => choose('variable', name, held));
  const series: SeriesRow[] = [];
  for (const product of products) {
    for (const variable of wanted.length > 0
      ? wanted.filter((name) => product.variables.has(name))
      : mainVariables(product))
      series.push(await rowOf(product, variable, bbox, screening));
  }
  if (series.every(({ cells }) => cells === 0))
    throw new InputError(
      series.some(({ flagged }) => flagged > 0)
        ? `Every value within --bbox ${bbox.join()} is flagged. Run without --good-only to see which flags they have.`
        : `No product has a value within --bbox ${bbox.join()}. Check that it is W,S,E,N, and at sea.`,
    );
  const order = (row: SeriesRow) =>
    [row.product, row.variable, row.start, row.end, row.sensor].join('\n');
  return {
    formatVersion: FORMAT_VERSION,
    bbox,
    goodOnly: screening.goodOnly ?? false,
    warnings: flagWarnings(series, products, screening),
    series: series.sort((a, b) => (order(a) < order(b) ? -1 : 1)),
  };
}

export function seriesFrame({ series }: RegionSeries): Frame {
  return [
    ...([...LABELS, 'simulated'] as const).map((name) =>
      textColumn(
        name,
        series.map((row) => String(row[name])),
      ),
    ),
    numberColumn(
      'cells',
      Float64Array.from(series, ({ cells }) => cells),
    ),
    ...FIGURES.map((name) =>
      numberColumn(
        name,
        Float32Array.from(series, (row) => row[name]),
      ),
    ),
    numberColumn(
      'flagged',
      Float64Array.from(series, ({ flagged }) => flagged),
    ),
  ];
}

/** Days, months and seasons are different series. */
function lineOf({ sensor, grid, simulated, start, end }: SeriesRow): string {
  const days = 1 + (Date.parse(end) - Date.parse(start)) / DAY_MS;
  const span =
    days >= 28 && days <= 31
      ? 'months'
      : days >= 89 && days <= 93
        ? 'seasons'
        : days === 1
          ? 'days'
          : 'other spans';
  return `${simulated ? 'simulated ' : ''}${sensor}, ${grid}, ${span}`;
}

async function sectionOf(rows: readonly SeriesRow[]): Promise<Content> {
  const [{ variable, product, units }] = rows;
  const filled = rows.filter(({ cells }) => cells > 0);
  const lines = [...new Set(filled.map(lineOf))].map((name): Series => ({
    name,
    points: filled
      .filter((row) => lineOf(row) === name)
      .map(({ start, end, q25, median, q75 }) => ({
        time: new Date((Date.parse(start) + Date.parse(end) + DAY_MS) / 2),
        low: q25,
        middle: median,
        high: q75,
      })),
  }));
  const body = rows.map((row) => [
    row.period,
    lineOf(row),
    row.cells.toLocaleString('en'),
    row.flagged.toLocaleString('en'),
    ...FIGURES.map((name) => formatNumber(row[name])),
  ]);
  return markup`<h2>${variable} <small>${product}</small></h2>${lines.length > 0 && (await seriesPlot(`${variable} (${units})`, lines))}${table(['Period', 'Series', 'Cells', 'Flagged', 'Median', '25%', '75%', '5%', '95%', 'Mean', 'SD'], body, 2)}`;
}

export async function seriesPage({ bbox, series, warnings }: RegionSeries): Promise<string> {
  const nameOf = ({ product, variable }: SeriesRow) => `${product}/${variable}`;
  const sections = await Promise.all(
    [...new Set(series.map(nameOf))].map((name) =>
      sectionOf(series.filter((row) => nameOf(row) === name)),
    ),
  );
  return page(
    'A region through time',
    series.some(({ simulated }) => simulated),
    [
      markup`<p>The cells within ${bbox.join(', ')} (west, south, east, north). Lines join the medians, and bands span the quartiles. Every cell counts alike, whatever its area.</p>`,
      list(warnings),
      sections,
    ],
  );
}

// A product of the atmosphere is worked out for each day, and stored as its mean over a span of days.
import { ANCILLARY_CELLS } from '@nearblue/satellite/atmosphere';
import { getFields, putFields } from '@nearblue/store/fields';
import { findProduct, inputsOf, NO_INPUTS } from '@nearblue/products';
import { StalePlanError } from '@nearblue/core/errors';
import { latitudes, longitudes, mapGrid, type Bbox, type Window } from '@nearblue/core/grid';
import { PLANS, type AncillarySpan } from '@nearblue/jobs';
import { batchOf, daysIn, lengthOf, type DayRange } from '@nearblue/core/periods';
import {
  assumedOf,
  FLAGS,
  scatter,
  type AncillaryField,
  type Product,
  type Assumed,
  type Retrieved,
} from '@nearblue/product';
import { keyOf, type Store } from '@nearblue/store';
import { assume, openMonth } from './blend';
import { storedFields } from './extract';
import { cellsIn, windowAround } from './sample';
import { filesFor, type AncillaryFile } from './supply';

/** Raise it with any change to how files are chosen and blended, or spans made and sampled. */
export const SPAN_VERSION = 1;

export interface SpanJob extends AncillarySpan {
  files: AncillaryFile[];
  assumed: Assumed;
  /** Left out, the globe. */
  window?: Window;
}

export const SPANS = 'atmosphere/spans';
export const ANCILLARY_PLANS = `${PLANS}/atmosphere`;

export const spanKey = ({ key }: Pick<AncillarySpan, 'key'>) => `${SPANS}/${key}.fields`;

const keyFor = (
  product: Product<'ancillary'>,
  { days, files, assumed, window }: Omit<SpanJob, 'key' | 'product'>,
) =>
  keyOf({
    algorithms: [SPAN_VERSION, product.name, product.version, product.tables?.() ?? {}],
    days,
    files: files.map(({ id }) => id),
    assumed,
    window,
  });

/** Spans are the composite's batches of days, so that periods share them; or single days. */
export function spansFor(
  product: Product<'ancillary'>,
  ranges: readonly DayRange[],
  daily: boolean,
  all: readonly AncillaryFile[],
  assumed: Assumed,
  bbox?: Bbox,
): SpanJob[] {
  const spans = ranges.flatMap((range) =>
    daysIn(range).flatMap((day) => {
      const batch = daily ? { first: day, last: day } : batchOf(day);
      return day === range.first || day === batch.first
        ? { first: day, last: Math.min(batch.last, range.last) }
        : [];
    }),
  );
  return spans.map((days) => {
    const job = {
      days,
      files: filesFor(all, inputsOf(product).fields, days),
      assumed: assumedOf(inputsOf(product).fields, assumed),
      window: bbox && windowAround(bbox),
    };
    return { ...job, product: product.name, key: keyFor(product, job) };
  });
}

/** A mean in which no day may be missing: a season that lacked its dark weeks would look too bright. */
class MeanOfDays {
  private readonly totals = new Map<string, Float64Array>();
  private readonly flags: Uint16Array;
  private days = 0;

  constructor(private readonly length = ANCILLARY_CELLS) {
    this.flags = new Uint16Array(length);
  }

  add({ values, flags }: Retrieved, days: number): void {
    this.days += days;
    for (let cell = 0; cell < this.length; cell++) this.flags[cell] |= flags[cell];
    for (const [name, cells] of Object.entries(values)) {
      const total = this.totals.get(name) ?? new Float64Array(this.length);
      this.totals.set(name, total);
      for (let cell = 0; cell < this.length; cell++) total[cell] += days * cells[cell];
    }
  }

  finish(): Retrieved {
    const means = [...this.totals].map(([name, total]) => {
      const mean = new Float32Array(this.length);
      for (let cell = 0; cell < this.length; cell++) mean[cell] = total[cell] / this.days;
      return [name, mean] as const;
    });
    return { values: Object.fromEntries(means), flags: this.flags };
  }
}

function centresOf(cells: Uint32Array) {
  const [lats, lons] = [latitudes, longitudes].map((axis) => axis(mapGrid('1deg')));
  return {
    length: cells.length,
    latDeg: Float64Array.from(cells, (cell) => lats[Math.floor(cell / lons.length)]),
    lonDeg: Float64Array.from(cells, (cell) => lons[cell % lons.length]),
  };
}

export async function computeSpan(store: Store, job: SpanJob): Promise<void> {
  if (await store.has(spanKey(job))) return;
  const product = findProduct(job.product, 'ancillary');
  // Its look-up tables are files, which may differ between workers of one version.
  if (keyFor(product, job) !== job.key)
    throw new StalePlanError('The plan was made by another version of nearblue');
  const cells = cellsIn(job.window);
  const months = inputsOf(product).fields.map((input) => ({
    input,
    on: openMonth(job.files, input, storedFields(store), cells),
  }));
  const [places, mean] = [centresOf(cells), new MeanOfDays(cells.length)];
  for (const day of daysIn(job.days)) {
    const air: Record<string, AncillaryField> = {};
    for (const { input, on } of months) air[input] = assume(await on(day), job.assumed[input]);
    const today = { ...places, day: new Float64Array(cells.length).fill(day) };
    mean.add(await product.compute({ ...NO_INPUTS, places: today, fields: air }), 1);
  }
  const { values, flags } = mean.finish();
  await putFields(store, spanKey(job), {
    ...values,
    flags: new Float32Array(flags),
    ...(job.window && { cells: new Float32Array(cells) }),
  });
}

/** One that was made for a window holds just its cells, with their numbers. */
async function readSpan(store: Store, span: AncillarySpan): Promise<Retrieved> {
  const stored = await getFields(store, spanKey(span));
  const { flags, cells: numbers, ...values } = stored;
  if (!('cells' in stored)) return { values, flags: new Uint16Array(flags) };
  const cells = new Uint32Array(numbers);
  const onGlobe = (own: Float32Array, elsewhere: number) =>
    scatter(own, cells, new Float32Array(ANCILLARY_CELLS).fill(elsewhere));
  return {
    values: Object.fromEntries(
      Object.entries(values).map(([name, own]) => [name, onGlobe(own, NaN)]),
    ),
    flags: new Uint16Array(onGlobe(flags, FLAGS.missing_input)),
  };
}

/** The mean of stored spans, on the 1 degree grid. */
export async function meanOfSpans(
  store: Store,
  spans: readonly AncillarySpan[],
): Promise<Retrieved> {
  const mean = new MeanOfDays();
  for (const span of spans) mean.add(await readSpan(store, span), lengthOf(span.days));
  return mean.finish();
}

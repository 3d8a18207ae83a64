// Some periods of a record, or of several products, as one dataset.
import { InputError } from '@nearblue/core/errors';
import { contains, isoDate, nameRange, type DayRange } from '@nearblue/core/periods';
import { sliceOf } from '@nearblue/publish/tiles';
import {
  emptyChunk,
  indicesWithin,
  isMap,
  type SeekableArray,
  type StoredArray,
} from '@nearblue/zarr';
import type { Contents } from '@nearblue/zarr/exports';
import type { Opened } from './products';
import { partOf, stacksOf } from './stack';

interface Layer {
  opened: Opened;
  /** Its place along its product's time axis. */
  at: number;
  days: DayRange;
}

function joinedMap(first: SeekableArray, layers: readonly Layer[]): StoredArray {
  const [[, ...lengths], [, rows, columns]] = [first.shape, first.chunkShape];
  const tiles = indicesWithin([Math.ceil(lengths[0] / rows), Math.ceil(lengths[1] / columns)]);
  const empty = emptyChunk(
    { ...first, type: first.type === 'float64' ? 'float32' : first.type },
    rows * columns,
  );
  return {
    ...first,
    shape: [layers.length, ...lengths],
    chunkShape: [1, rows, columns],
    async *chunks() {
      for (const [time, { opened, at }] of layers.entries()) {
        const array = opened.arrays.find(({ name }) => name === first.name) ?? first;
        for (const tile of tiles) {
          const values = await sliceOf(array, at).chunk([0, ...tile]);
          yield { index: [time, ...tile], values: values ?? empty, stored: values !== undefined };
        }
      }
    },
  };
}

function joinedAxis(first: StoredArray, layers: readonly Layer[]): StoredArray {
  const shape = [layers.length, ...first.shape.slice(1)];
  const values = layers.flatMap(({ days: { first: start, last } }) =>
    shape.length === 1 ? (start + last + 1) / 2 : [start, last + 1],
  );
  const chunk = { index: shape.map(() => 0), values: Float64Array.from(values), stored: true };
  return {
    ...first,
    shape,
    chunkShape: shape,
    async *chunks() {
      yield await Promise.resolve(chunk);
    },
  };
}

/** Where the products differ, as in their models, an attribute lists each value that it has. */
function joinedAttributes(products: readonly Opened[], { first, last }: DayRange) {
  const names = new Set(products.flatMap(({ attributes }) => Object.keys(attributes)));
  const merged = Array.from(names, (name) => {
    const values = new Map(
      products.map(({ attributes }) => [String(attributes[name] ?? 'none'), attributes[name]]),
    );
    return [
      name,
      values.size === 1 ? products[0].attributes[name] : [...values.keys()].join('; '),
    ] as const;
  });
  const [{ attributes, identity }, period] = [products[0], nameRange({ first, last })];
  return {
    ...Object.fromEntries(merged),
    title: String(attributes.title).replace(identity.period, period),
    period,
    time_coverage_start: `${isoDate(first)}T00:00:00Z`,
    time_coverage_end: `${isoDate(last)}T23:59:59Z`,
  };
}

/** The periods that lie `within` some days, in order. They must be of one product, sensor and grid. */
export async function joined(products: readonly Opened[], within?: DayRange): Promise<Contents> {
  const all: Layer[] = [];
  for (const opened of products)
    all.push(...(await partOf(opened)).days.map((days, at) => ({ opened, at, days })));
  const layers = all
    .filter(({ days }) => !within || contains(within, days))
    .sort((a, b) => a.days.first - b.days.first);
  if (layers.length === 0)
    throw new InputError(
      `No period of ${products[0].identity.path} lies within --period. Widen it.`,
    );
  const taken = [...new Set(layers.map(({ opened }) => opened))];
  const stacks = await stacksOf(taken);
  if (stacks.length > 1)
    throw new InputError(
      `${stacks[0].product} and ${stacks[1].product} are different products. Export each by itself.`,
    );
  const isInAll = ({ name }: StoredArray) =>
    taken.every(({ arrays }) => arrays.some((one) => one.name === name));
  const days = { first: layers[0].days.first, last: layers[layers.length - 1].days.last };
  return {
    grid: taken[0].grid,
    attributes: joinedAttributes(taken, days),
    arrays: taken[0].arrays.filter(isInAll).map((array) => {
      if (array.dimensions[0] !== 'time') return array;
      return (isMap(array) ? joinedMap : joinedAxis)(array, layers);
    }),
  };
}

// Maps of one grid through time: a record's product, or one product's periods.
import { InputError } from '@nearblue/core/errors';
import { gridName, tilesAcross, type Tiling } from '@nearblue/core/grid';
import { isClimatology, nameRange, type DayRange } from '@nearblue/core/periods';
import { coordinatesOf } from '@nearblue/retrieval';
import { isMap, type ArrayValues, type SeekableArray } from '@nearblue/zarr';
import type { Opened } from './products';

export interface Stack {
  product: string;
  simulated: boolean;
  /** The name of its record, if it is one's. */
  record?: string;
  /** Its tiles are the chunks. */
  tiling: Tiling;
  /** In order, and with no overlap. */
  periods: (DayRange & { name: string })[];
  /** The units of each map of values. */
  variables: ReadonlyMap<string, string>;
  has(array: string): boolean;
  /** One tile of an array, period by period. Each chunk is read once, and only if one of its periods is wanted. */
  layers(
    array: string,
    tile: number,
    isWanted?: (period: number) => boolean,
  ): AsyncGenerator<[period: number, values: ArrayValues]>;
}

interface Part {
  opened: Opened;
  maps: Map<string, SeekableArray>;
  days: DayRange[];
}

export async function partOf(opened: Opened): Promise<Part> {
  const { arrays, identity } = opened;
  const bounds = arrays.find(({ name }) => name === 'time_bnds');
  const edges = await bounds?.chunk([0, 0]);
  const maps = new Map(
    arrays
      .filter((one) => isMap(one) && one.dimensions[0] === 'time')
      .map((one) => [one.name, one]),
  );
  if (!bounds || !edges || maps.size === 0 || isClimatology({ name: identity.period }))
    throw new InputError(
      `${identity.path} has no place in time. Give a record, or products of single periods.`,
    );
  return {
    opened,
    maps,
    days: Array.from({ length: bounds.shape[0] }, (_, i) => ({
      first: edges[2 * i],
      last: edges[2 * i + 1] - 1,
    })),
  };
}

function stackOf(parts: Part[]): Stack {
  parts.sort((a, b) => a.days[0].first - b.days[0].first);
  const [
    {
      opened: { identity, grid, attributes },
      maps,
    },
  ] = parts;
  const periods = parts
    .flatMap(({ days }) => days)
    .map((days) => ({ ...days, name: nameRange(days) }));
  const twice = periods.findIndex(({ first }, i) => i > 0 && first <= periods[i - 1].last);
  if (twice > 0)
    throw new InputError(
      `${periods[twice - 1].name} and ${periods[twice].name} of ${identity.product} overlap. Give periods of one kind, each once.`,
    );
  const [, tileHeight, tileWidth] = [...maps.values()][0].chunkShape;
  const tiling = { grid, tileHeight, tileWidth };
  return {
    ...{ product: identity.product, tiling, periods, record: attributes.record?.toString() },
    simulated: parts.some(({ opened }) => opened.identity.simulated),
    variables: new Map(parts.flatMap(({ opened }) => [...opened.variables])),
    has: (array) => parts.some((part) => part.maps.has(array)),
    async *layers(name, tile, isWanted = () => true) {
      const [size, across] = [tileHeight * tileWidth, tilesAcross(tiling)];
      let start = 0;
      for (const { maps: own, days } of parts) {
        const array = own.get(name);
        const depth = array?.chunkShape[0] ?? 1;
        for (let first = 0; array && first < days.length; first += depth) {
          const wanted = days
            .slice(first, first + depth)
            .flatMap((_, i) => (isWanted(start + first + i) ? i : []));
          const values =
            wanted.length > 0 &&
            (await array.chunk([first / depth, Math.floor(tile / across), tile % across]));
          for (const i of values ? wanted : [])
            yield [start + first + i, (values as ArrayValues).subarray(i * size, (i + 1) * size)];
        }
        start += days.length;
      }
    },
  };
}

/** One for each product. */
export async function stacksOf(products: readonly Opened[]): Promise<Stack[]> {
  const groups = new Map<string, Part[]>();
  for (const opened of products)
    groups.set(opened.identity.product, [
      ...(groups.get(opened.identity.product) ?? []),
      await partOf(opened),
    ]);
  return Array.from(groups, ([product, parts]) => {
    const kindOf = ({ opened: { identity, grid }, maps }: Part) =>
      `${identity.simulated ? 'simulated ' : ''}${identity.sensor} on ${gridName(grid)}\n${[...maps.values()][0].chunkShape.join()}`;
    const kinds = [...new Set(parts.map(kindOf))].map((kind) => kind.split('\n')[0]);
    if (kinds.length > 1)
      throw new InputError(
        `${product} is there for both ${kinds[0]} and ${kinds[1]}. Choose one, or merge sensors with "nearblue record".`,
      );
    return stackOf(parts);
  });
}

/** Beyond this, one tile's series would not fit in memory. */
const MOST_VALUES = 2.5e8;

/** The whole series of some cells of a tile, one cell after another. */
export async function seriesIn(
  stack: Stack,
  array: string,
  tile: number,
  cells: ArrayLike<number>,
): Promise<Float32Array> {
  const { length } = stack.periods;
  if (cells.length * length > MOST_VALUES)
    throw new InputError(
      `${cells.length} cells of one tile in ${length} periods are over the limit of ${MOST_VALUES} values. Take fewer periods, or make a record.`,
    );
  const series = new Float32Array(cells.length * length).fill(NaN);
  for await (const [period, values] of stack.layers(array, tile))
    for (let i = 0; i < cells.length; i++) series[i * length + period] = values[cells[i]];
  return series;
}

/** In proportion to the areas of some cells of a tile. */
export const areasOf = (tiling: Tiling, tile: number, cells: Uint32Array) =>
  coordinatesOf(tiling, tile, cells, 'lat').map((lat) => Math.cos((lat * Math.PI) / 180));

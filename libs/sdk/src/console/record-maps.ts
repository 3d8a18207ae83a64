// A record's maps, and the series of a place on them.
import { cubesFor, mapsIn, storedTrend, variablesOf, type Slice } from '@nearblue/analysis/record';
import { gridName, stepDeg } from '@nearblue/core/grid';
import { memo } from '@nearblue/core/memo';
import { periodsPerYear } from '@nearblue/core/periods';
import type { MapCell, RecordMap, RecordView } from '@nearblue/jobs/api';
import { TILES_VERSION } from '@nearblue/publish/tiles';
import {
  periodsOf,
  publishedContent,
  publishedCubes,
  requireSpec,
  seasonOf,
  type Timeline,
} from '@nearblue/record';
import { keyOf, type Store } from '@nearblue/store';
import { storeOf } from '../options/values';
import type { Backend } from './backend';
import { ConflictError, NotFoundError } from './errors';
import { layersOf } from './map-layers';
import { cellAt, layoutOf, tileOf, type AskedTile } from './map-tiles';
import type { TrendRuns } from './record-trends';

const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');

export interface AskedMap {
  name: string;
  /** The record's variable. A tile's own `variable` is a map that was made of it. */
  of?: string;
  view: RecordView;
  step?: string;
  /** Refuses the request, if the record has changed since it had this. */
  version?: string;
}

type Point = [lat: number, lon: number];

export interface AskedSeries extends Pick<AskedMap, 'name' | 'of'> {
  /** One point is a cell, and more are a region's corners. */
  points: Point[];
  goodOnly: boolean;
}

/** A view's steps in the order of their dimension. */
function axisOf(view: RecordView, timeline: Timeline) {
  if (view === 'trend') return undefined;
  if (view !== 'climatology')
    return { dimension: 'time', steps: periodsOf(timeline).map(({ name }) => name) };
  const length = periodsPerYear(timeline.first);
  if (length === MONTHS.length) return { dimension: 'month', steps: MONTHS };
  const year = periodsOf({ ...timeline, length }).sort((a, b) => seasonOf(a) - seasonOf(b));
  return { dimension: 'season', steps: year.map(({ name }) => name.slice(5) || 'year') };
}

async function findVariable(store: Store, { name, of }: Pick<AskedMap, 'name' | 'of'>) {
  const [spec, cubes] = [await requireSpec(store, name), await publishedCubes(store, name)];
  const { held, standard } = variablesOf(spec, cubes);
  const [variable, own] = [of ?? standard, cubesFor(cubes, of ?? standard)];
  if (own) return { variable, choices: held, cubes, cube: own.cube };
  throw new NotFoundError(
    cubes.length === 0
      ? `Nothing of ${name} is published yet.`
      : `The record ${name} has no ${variable}. Choose one of ${held.join(', ')}.`,
  );
}

async function findMap(store: Store, asked: AskedMap) {
  const { cubes, cube, ...found } = await findVariable(store, asked);
  const stored = await storedTrend(store, asked.name, cubes, found.variable);
  const view = stored ? asked.view : 'values';
  const { dimension, steps = [] } = axisOf(view, cube.version) ?? {};
  const at = steps.indexOf(asked.step ?? '');
  const slice: Slice = {
    folder: stored && view !== 'values' ? stored.folder : cube.folder,
    content: publishedContent(cubes),
    index: dimension ? { dimension, at: at < 0 ? steps.length - 1 : at } : undefined,
  };
  return { ...found, stored, view, steps, slice, key: keyOf(slice), version: cube.version };
}

export function recordMapService({ store, pool, options }: Backend, trends: TrendRuns) {
  const lately = memo<Awaited<ReturnType<typeof findMap>>>({ most: 64, forMs: 5000 });
  async function find({ name, of, view, step, version }: AskedMap) {
    const asked = { name, of, view, step, version };
    const found = await lately(JSON.stringify(asked), () => findMap(store, asked));
    if (found.key === (version ?? found.key)) return found;
    throw new ConflictError(`The record ${name} has changed since this map was opened.`);
  }

  return {
    async describe(asked: AskedMap): Promise<RecordMap> {
      const { name } = asked;
      // In this order, or a trend that ends between the two would be neither running nor stored.
      const running = trends.statesOf(name);
      const { variable, choices, stored, view, steps, slice, key, version } = await findMap(
        store,
        asked,
      );
      const { opened, maps } = await mapsIn(store, slice);
      const pictured = view === 'values' ? variable : `${variable}_${view}`;
      const step = slice.index && steps[slice.index.at];
      return {
        ...layoutOf(version.grid, opened.identity.path, String(TILES_VERSION)),
        ...{ view, variable, choices, steps, step, key, pictured },
        ...{ grid: gridName(version.grid), sensor: version.sensors.join('+') },
        simulated: opened.identity.simulated,
        variables: layersOf(maps, { variable: pictured, scale: 'linear' }),
        route: { path: '/records', params: { name, of: variable, view, step, version: key } },
        trend: stored
          ? { state: 'stored', warnings: stored.warnings }
          : (running[variable] ?? { state: 'missing' }),
      };
    },
    async tile(asked: AskedMap & AskedTile) {
      const { slice, key, version } = await find(asked);
      const gzipped = await tileOf(
        { grid: version.grid, id: store.locate(key) },
        asked,
        (request) => pool.run('recordTiles', storeOf(options), { ...slice, ...request }),
      );
      return { gzipped, lasting: asked.version === key && asked.stamp === String(TILES_VERSION) };
    },
    async cell(asked: AskedMap & { lat: number; lon: number }): Promise<MapCell> {
      const { slice, version } = await find(asked);
      const cell = cellAt(version.grid, asked);
      const input = { ...slice, ...cell };
      return { ...cell, values: await pool.run('recordCell', storeOf(options), input) };
    },
    async series({ points, goodOnly, ...asked }: AskedSeries) {
      const { variable, cube } = await findVariable(store, asked);
      const { grid } = cube.version;
      const [[lat, lon], half] = [points[0], stepDeg(grid) / 2];
      const cell = points.length === 1 ? cellAt(grid, { lat, lon }) : undefined;
      const corners = cell
        ? [-half, half].flatMap((up) =>
            [up, -up].map((right): Point => [cell.lat + up, cell.lon + right]),
          )
        : points;
      const name = cell
        ? `cell ${Number(cell.lat.toFixed(4))} ${Number(cell.lon.toFixed(4))}`
        : 'region';
      return pool.run('seriesOfPlace', storeOf(options), {
        ...{ record: asked.name, variable, keepDoubtful: !goodOnly },
        region: { name, polygons: [[corners.map(([y, x]): Point => [x, y])]] },
      });
    },
  };
}

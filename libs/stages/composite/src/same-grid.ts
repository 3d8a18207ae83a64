// Mapped scenes of 16-bit values that are already on the map's grid, as OBPG's reflectance is.
// What their headers say is kept, because opening a file takes as long as reading a row of tiles.
import type { PathOf } from '@nearblue/download';
import {
  mappedPlanes,
  NO_CELLS,
  openMapped,
  readPlanes,
  validityOfPlane,
  type MappedGrid,
} from '@nearblue/satellite/granules';
import { linkGrids, type AxisLinks, type MapGrid } from '@nearblue/core/grid';
import { identityOf, type Recipe, type Scene } from '@nearblue/jobs';
import { memo } from '@nearblue/core/memo';
import { withNetcdf, type ChunkedDataset, type Field } from '@nearblue/satellite/netcdf';
import { keyOf } from '@nearblue/store';
import { requirePath } from './source-files';

/** The map's cells from `start` to just before `end` are the file's, `ahead` further on. */
export interface Overlap {
  start: number;
  end: number;
  ahead: number;
}

export interface Band {
  /** Its file's place in the scene. */
  file: number;
  dataset: ChunkedDataset;
  packing: Field;
}

export interface SameGridScene {
  rows: Overlap;
  columns: Overlap;
  /** In the recipe's order. All have one shape of chunk. */
  bands: Band[];
}

/** Enough for the batches that are under way at once. */
const KEPT_SCENES = 256;

function overlapOf({ links, averages }: AxisLinks): Overlap | undefined {
  const first = links.at(0);
  if (averages || !first) return undefined;
  const shifted = links.every(
    ({ source, target }, i) => source === first.source + i && target === first.target + i,
  );
  const [start, ahead] = [first.target, first.source - first.target];
  return shifted ? { start, end: start + links.length, ahead } : undefined;
}

function bandOf({ planes, lat, lon }: MappedGrid, name: string, file: number): Band | undefined {
  const plane = planes.get(name);
  const dataset = plane?.variable.shape.length === 2 && plane.variable.locate?.();
  if (!plane || !dataset || validityOfPlane(plane).otherFills.length > 0) return undefined;
  const [packing] = readPlanes([plane], NO_CELLS);
  const [height, width] = dataset.chunkShape;
  const whole =
    dataset.index.chunks.size === Math.ceil(lat.length / height) * Math.ceil(lon.length / width);
  const shorts =
    packing.stored instanceof Int16Array && Int16Array.of(packing.fill)[0] === packing.fill;
  return shorts && whole ? { file, dataset, packing } : undefined;
}

/** Planning has seen that a scene's files share one grid, so only the first's is read. */
async function describe(paths: readonly string[], variables: readonly string[], map: MapGrid) {
  const found = new Map<string, Band | undefined>();
  const take = (grid: MappedGrid, file: number) => {
    for (const name of variables)
      if (grid.planes.has(name) && !found.has(name)) found.set(name, bandOf(grid, name, file));
    return grid;
  };
  const { lat, lon } = await withNetcdf(paths[0], (netcdf) => take(openMapped(netcdf), 0));
  const links = linkGrids(lat, lon, map);
  const [rows, columns] = [overlapOf(links.rows), overlapOf(links.columns)];
  if (!rows || !columns) return undefined;
  for (let file = 1; file < paths.length; file++)
    await withNetcdf(paths[file], (netcdf) =>
      take({ lat, lon, planes: mappedPlanes(netcdf) }, file),
    );
  const bands = variables.flatMap((name) => found.get(name) ?? []);
  const shapes = new Set(bands.map(({ dataset }) => dataset.chunkShape.join()));
  const alike = bands.length === variables.length && shapes.size === 1;
  return alike ? { rows, columns, bands } : undefined;
}

const described = memo<SameGridScene | undefined>({ most: KEPT_SCENES });

/** Nothing, for a scene of any other kind. */
export async function findSameGrid(pathOf: PathOf, { files }: Scene, recipe: Recipe) {
  const paths = await Promise.all(files.map((file) => requirePath(pathOf, file)));
  const scene = await described(keyOf({ recipe, files: files.map(identityOf) }), () =>
    describe(paths, recipe.variables, recipe.tiling.grid),
  );
  return scene && { ...scene, paths };
}

import { recordDamage, type PathOf } from '@nearblue/download';
import { BadFileError, StalePlanError } from '@nearblue/core/errors';
import {
  openMapped,
  readPlanes,
  selectPlanes,
  type MappedGrid,
  type Plane,
} from '@nearblue/satellite/granules';
import { linkGrids } from '@nearblue/core/grid';
import type { Batch, Recipe, Scene, SourceFile } from '@nearblue/jobs';
import { openNetcdf, type NetcdfFile } from '@nearblue/satellite/netcdf';
import type { Store } from '@nearblue/store';
import type { MappedScene } from './add-mapped';

/** Where to read a file that the plan counts on. */
export async function requirePath(pathOf: PathOf, file: SourceFile): Promise<string> {
  const path = await pathOf(file);
  if (!path) throw new StalePlanError(`The download of ${file.path} was removed during the run`);
  return path;
}

/** Collects the files that turn out to be damaged, so that one pass finds them all. */
export class Damage {
  private readonly found = new Map<SourceFile, string>();

  get any(): boolean {
    return this.found.size > 0;
  }

  has(file: SourceFile): boolean {
    return this.found.has(file);
  }

  /** Notes a bad file. Any other error is not the file's fault, and is thrown on. */
  note(file: SourceFile, error: unknown): void {
    if (!(error instanceof BadFileError)) throw error;
    this.found.set(file, error.message);
  }

  /** Records the damage for the next plan, and says whether there was any. */
  async record(store: Store, batch: Batch): Promise<boolean> {
    for (const [file, reason] of this.found) await recordDamage(store, batch, file, reason);
    return this.any;
  }
}

/** Opens a mapped scene's files, adding them to `opened` for other time steps to share and the caller to close. */
export async function openMappedScene(
  pathOf: PathOf,
  scene: Scene,
  { variables, tiling }: Recipe,
  opened: Map<string, NetcdfFile>,
  damage: Damage,
): Promise<MappedScene> {
  const members: { source: SourceFile; grid: MappedGrid; names: string[]; planes: Plane[] }[] = [];
  const unclaimed = new Set(variables);
  for (const source of scene.files) {
    const path = await requirePath(pathOf, source);
    const file = opened.get(path) ?? (await openNetcdf(path));
    opened.set(path, file);
    const grid = openMapped(file, source.step);
    const names = variables.filter((name) => grid.planes.has(name) && unclaimed.delete(name));
    members.push({ source, grid, names, planes: selectPlanes(grid.planes, names) });
  }
  const order = members.flatMap(({ names }) => names);
  return {
    links: linkGrids(members[0].grid.lat, members[0].grid.lon, tiling.grid),
    cube: members.some(({ planes }) => planes.some(({ band }) => band !== undefined)),
    read(window) {
      const fields = members.flatMap(({ source, planes }) => {
        try {
          return readPlanes(planes, window);
        } catch (error) {
          damage.note(source, error);
          return [];
        }
      });
      // After damage the sums are discarded, and reading goes on only to find more of it.
      return fields.length < order.length
        ? []
        : variables.map((name) => fields[order.indexOf(name)]);
    },
  };
}

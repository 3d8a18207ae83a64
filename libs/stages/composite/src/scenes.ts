import { fetchScene, releaseScene, withPaths, type TaskContext } from '@nearblue/download';
import {
  identityOf,
  loadBatch,
  type Batch,
  type NodeRef,
  type Scene,
  type SceneRange,
} from '@nearblue/jobs';
import type { Store } from '@nearblue/store';
import { binFile } from './bin-scene';
import { Damage } from './source-files';
import { isStored, sceneFolder } from './stored-sums';

/** Mapped files are added up straight from the source, so they have no sums of their own. */
export const scenesToBin = ({ recipe, scenes }: Batch) => (recipe.level === 'l3m' ? [] : scenes);

export const isBinned = (store: Store, { recipe }: Batch, scene: Scene) =>
  isStored(store, sceneFolder(recipe, scene));

export async function countScenesToBin(store: Store, ref: NodeRef): Promise<number> {
  return scenesToBin(await loadBatch(store, ref)).length;
}

export async function countScenes(store: Store, ref: NodeRef): Promise<number> {
  return (await loadBatch(store, ref)).scenes.length;
}

/** Downloads some of a batch's scenes. `damaged` says that one failed, or is not what the plan assumed. */
export async function fetchScenes(
  store: Store,
  input: SceneRange,
  context: TaskContext,
): Promise<{ damaged: boolean; toBin: boolean }> {
  const batch = await loadBatch(store, input);
  let damaged = false;
  for (const scene of batch.scenes.slice(input.from, input.to)) {
    if (await isBinned(store, batch, scene)) continue;
    if (!(await fetchScene(store, batch, scene, context))) damaged = true;
  }
  return { damaged, toBin: scenesToBin(batch).length > 0 };
}

/** The two sides of a swath across the date line are binned together, so that it is read once. */
function withOtherSide({ scenes }: Batch, scene: Scene): Scene[] {
  const isOtherSide = ({ files, longitudes }: Scene) =>
    longitudes !== scene.longitudes && identityOf(files[0]) === identityOf(scene.files[0]);
  const other = scene.longitudes && scenes.find(isOtherSide);
  return other ? [scene, other] : [scene];
}

/** Bins some of a batch's scenes, each into sums of its own, and lets go of their downloads. */
export async function binScenes(store: Store, input: SceneRange): Promise<{ damaged: boolean }> {
  const batch = await loadBatch(store, input);
  const damage = new Damage();
  let absent = false;
  const scenes = batch.scenes.slice(input.from, input.to);
  await withPaths(
    store,
    scenes.flatMap(({ files }) => files),
    async (pathOf) => {
      for (const scene of scenes) {
        const [file] = scene.files;
        if (!(await isBinned(store, batch, scene))) {
          const path = await pathOf(file);
          if (path)
            await binFile(store, batch.recipe, withOtherSide(batch, scene), path).catch(
              (error: unknown) => damage.note(file, error),
            );
          else absent = true;
          if (!path || damage.has(file)) continue;
        }
        await releaseScene(store, batch, scene);
      }
    },
  );
  return { damaged: (await damage.record(store, batch)) || absent };
}

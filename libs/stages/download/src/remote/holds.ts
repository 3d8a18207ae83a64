// A download lies in `fetched/<id>/`, beside an empty hidden file for each hold on it. It is deleted
// with its last hold, so runs that need the same granule at once share it.
import {
  isRemote,
  type AtStep,
  type Batch,
  type Fetching,
  type PeriodJob,
  type ReadableFile,
  type RemoteFile,
  type Scene,
} from '@nearblue/jobs';
import { keyOf, withoutSidecar, type Store } from '@nearblue/store';

/** The files of a scene, or of a pass over some stations. */
type Holding = Pick<Scene, 'longitudes'> & { files: readonly (ReadableFile & AtStep)[] };

export const FETCHED = 'fetched';
export const KEPT = '.kept';
const NOTHING = new Uint8Array();

const folderOf = (id: string) => `${FETCHED}/${id}`;
export const dataKey = ({ id, name }: RemoteFile) => `${folderOf(id)}/${name}`;
const isHold = (key: string) => withoutSidecar(key).includes('/.');

/** A file is held for each time step, or each side of the date line. Planning holds what it has opened. */
const holdKey = (id: string, { holder }: Fetching, scene?: Holding) =>
  `${folderOf(id)}/.held-${holder}-${scene ? (scene.longitudes ?? remoteFiles(scene).find((file) => file.id === id)?.step ?? 'whole') : 'planning'}`;

export const remoteFiles = ({ files }: Holding): (RemoteFile & AtStep)[] => files.filter(isRemote);

/** Nothing, where the source is a folder. */
export function fetchingFor({ settings, period, subject }: PeriodJob): Fetching | undefined {
  const { earthdata, sensor, source, resolution, bbox, flags, allowFlags, retrievePer } = settings;
  const holder = keyOf({
    sensor,
    source,
    period,
    variable: subject.variable,
    resolution,
    bbox,
    flags,
    allowFlags,
    retrievePer,
  });
  return earthdata && { earthdata, sensor, holder, keep: settings.keepGranules ?? false };
}

export const hold = (store: Store, file: RemoteFile, fetching: Fetching, scene?: Holding) =>
  store.put(holdKey(file.id, fetching, scene), NOTHING);

async function dropHold(store: Store, key: string): Promise<void> {
  const folder = key.slice(0, key.lastIndexOf('/'));
  await store.remove(key);
  if (!(await store.list(folder)).some(isHold)) await store.remove(folder);
}

export const letGo = (store: Store, file: RemoteFile, fetching: Fetching, scene?: Holding) =>
  dropHold(store, holdKey(file.id, fetching, scene));

/** Deletes the downloads of a scene that has been added up, unless they are kept or held by others. */
export async function releaseScene(
  store: Store,
  { fetching }: Pick<Batch, 'fetching'>,
  scene: Holding,
): Promise<void> {
  if (!fetching) return;
  for (const file of remoteFiles(scene)) {
    if (fetching.keep && (await store.has(dataKey(file))))
      await store.put(`${folderOf(file.id)}/${KEPT}`, NOTHING);
    await letGo(store, file, fetching, scene);
    await store.putAway(dataKey(file));
  }
}

/** Passes a job's holds, from planning and from earlier tries, to the scenes still to be summed, and drops the rest. */
export async function settleHolds(
  store: Store,
  fetching: Fetching,
  scenes: readonly Scene[],
): Promise<void> {
  const held = (await store.list(FETCHED)).filter((key) =>
    key.includes(`/.held-${fetching.holder}-`),
  );
  const ids = new Set(held.map((key) => key.split('/')[1]));
  const wanted = new Set(
    scenes.flatMap((scene) =>
      remoteFiles(scene).flatMap(({ id }) => (ids.has(id) ? holdKey(id, fetching, scene) : [])),
    ),
  );
  for (const key of wanted) await store.put(key, NOTHING);
  for (const key of held) if (!wanted.has(key)) await dropHold(store, key);
}

export async function notYetFetched(
  store: Store,
  scenes: readonly Holding[],
): Promise<RemoteFile[]> {
  const present = new Set(await store.list(FETCHED));
  const files = new Map(scenes.flatMap(remoteFiles).map((file) => [file.id, file]));
  return [...files.values()].filter((file) => !present.has(dataKey(file)));
}

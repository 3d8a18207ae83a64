// Stored products, as the analyses find and open them.
import { codeOf, InputError } from '@nearblue/core/errors';
import { readVersions, viewOf } from '@nearblue/record';
import { findSensor, isBand, matchBands } from '@nearblue/sensors';
import { damaged, FORMAT_VERSION, readPointer, storeAt, type Store } from '@nearblue/store';
import { openDataset, type Dataset } from '@nearblue/zarr';

/** What a product is, as the reports name it. */
export interface Identity {
  path: string;
  product: string;
  sensor: string;
  period: string;
  resolution: string;
  /** Its first day and its last. */
  start: string;
  end: string;
  key: string;
  simulated: boolean;
}

export interface Opened extends Dataset {
  identity: Identity;
  /** Where its Zarr store is. */
  store: Store;
  folder: string;
}

const MAX_DEFAULT_BANDS = 12;

/** `folder` is a Zarr store, or that of a version, of a period or of a record's product. */
export async function openIn(whole: Store, folder: string): Promise<Opened | undefined> {
  const version = (await readVersions(whole, folder))?.current;
  const store = version ? await viewOf(whole, { folder, version }) : whole;
  const pointer = await readPointer(store, folder);
  for (const zarr of pointer
    ? [`${folder}/${pointer.key}/data.zarr`]
    : [folder, `${folder}/data.zarr`]) {
    const dataset = await openDataset(store, zarr);
    if (!dataset && pointer)
      throw damaged(store, `${zarr}/zarr.json`, 'it is missing or unreadable');
    if (!dataset) continue;
    const [product, sensor, period, key, simulated, version] = [
      'product',
      'sensor',
      'period',
      'nearblue_key',
      'simulated',
      'nearblue_format_version',
    ].map((name) => String(dataset.attributes[name]));
    const [start, end] = ['start', 'end'].map((edge) =>
      String(dataset.attributes[`time_coverage_${edge}`]).slice(0, 10),
    );
    const path = store.locate(zarr);
    if (Number(version) > FORMAT_VERSION)
      throw new InputError(`${path} has format version ${version}. Upgrade nearblue.`);
    return {
      ...dataset,
      store,
      folder: zarr,
      identity: {
        path,
        product,
        sensor,
        period,
        start,
        end,
        resolution: dataset.grid.resolution,
        key,
        simulated: simulated === 'true',
      },
    };
  }
  return undefined;
}

/** By the path of its Zarr store, of its version's folder, or of its period's folder for the published version. */
export async function openProduct(location: string): Promise<Opened> {
  // A record's lists of checksums lie beside its Zarr store.
  const path = location.replace(/(\/records\/[^/]+\/[^/]+)\/data\.zarr$/, '$1');
  const [, parent, folder] = /^(.*\/)([^/]+)$/.exec(path) ?? [];
  const opened =
    folder &&
    (await storeAt(parent)
      .then((store) => openIn(store, folder))
      .catch((error: unknown) => {
        if (codeOf(error) !== 'ENOTDIR') throw error;
      }));
  if (!opened)
    throw new InputError(
      `${location} is not a nearblue product. Give a path that reprocess printed, or its period's folder.`,
    );
  return opened;
}

/** The same, or by the folder that holds a product's periods, every one that is published. */
export async function openPeriods(location: string): Promise<Opened[]> {
  const [, root, folder] = /^(.*)\/(products(?:\/[^/]+){3})$/.exec(location) ?? [];
  const [store, periods] = [folder ? await storeAt(root) : undefined, [] as Opened[]];
  for (const name of (await store?.folders(folder)) ?? []) {
    const opened = store && (await openPublished(store, `${folder}/${name}`));
    if (opened) periods.push(opened);
  }
  return periods.length > 0 ? periods : [await openProduct(location)];
}

/** The version that is published in a product's folder, if one is. */
export async function openPublished(store: Store, folder: string): Promise<Opened | undefined> {
  return (await readPointer(store, folder)) && openIn(store, folder);
}

/** A product's own quantities, without their spreads. Of a hyperspectral composite, the bands that retrievals use. */
export function mainVariables({ variables, identity }: Opened): string[] {
  const names = [...variables.keys()].filter((name) => !/_(sd|unc)$/.test(name));
  if (names.filter(isBand).length <= MAX_DEFAULT_BANDS) return names;
  return matchBands(findSensor(identity.sensor), names).filter((name) => name !== undefined);
}

export const describe = ({ product, sensor, period, resolution, simulated }: Identity) =>
  `${simulated ? 'simulated ' : ''}${product}, ${sensor}, ${period}, ${resolution}`;

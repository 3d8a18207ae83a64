// A version as the map needs it, from its manifest and metadata alone.
import { zarrFolder } from '@nearblue/jobs';
import type { MapProduct } from '@nearblue/jobs/api';
import { mapsOf, TILES_VERSION } from '@nearblue/publish/tiles';
import type { Store } from '@nearblue/store';
import { layersOf, pictureOf } from './map-layers';
import { layoutOf } from './map-tiles';
import { roleOf, versionsBeside, type Found } from './map-versions';

/** A product that lost files is made again under the same key, and its tiles must not be taken for the old ones. */
export const stampOf = ({ head }: Found) => `${TILES_VERSION}-${Date.parse(head.createdAt)}`;

export async function describeMap(store: Store, found: Found): Promise<MapProduct> {
  const { product, sensor, grid, period, key, head, pointer } = found;
  const [{ attributes, maps }, versions] = await Promise.all([
    mapsOf(store, found),
    versionsBeside(store, found),
  ]);
  const picture = pictureOf(
    head,
    maps.map(({ name }) => name),
  );
  const { createdAt, simulated, days, models, algorithmVersion, nearblueVersion, source } = head;
  return {
    ...{ product, sensor, grid, period, key, createdAt, simulated, versions },
    ...{ days, models, algorithmVersion, nearblueVersion, source },
    ...layoutOf(head.settings.grid, store.locate(zarrFolder(found)), stampOf(found)),
    route: { path: '/maps', params: { product, sensor, grid, period, version: key } },
    title: String(attributes.title).replace(/^SIMULATED: /, ''),
    role: roleOf(key, pointer),
    publishedAt: key === pointer?.key ? pointer.publishedAt : undefined,
    variables: layersOf(maps, picture),
    pictured: picture.variable,
    files: { used: head.tally.used, failed: head.tally.failed },
    madeOf: String(attributes.source),
  };
}

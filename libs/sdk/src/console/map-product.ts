// A version as the map needs it, from its manifest and metadata alone.
import { boundsOf, stepDeg } from '@nearblue/core/grid';
import { zarrFolder } from '@nearblue/jobs';
import type { MapProduct } from '@nearblue/jobs/api';
import { mapsOf, TILE, TILES_VERSION, topLevel } from '@nearblue/publish/tiles';
import type { Store } from '@nearblue/store';
import { customEndpoint, isS3 } from '@nearblue/store/s3-client';
import { layerOf, pictureOf } from './map-layers';
import { roleOf, versionsBeside, type Found } from './map-versions';

/** A product that lost files is made again under the same key, and its tiles must not be taken for the old ones. */
export const stampOf = ({ head }: Found) => `${TILES_VERSION}-${Date.parse(head.createdAt)}`;

/** The origin alone, since an address may hold a password. */
function endpointFor(path: string): string | undefined {
  const endpoint = isS3(path) ? customEndpoint() : undefined;
  return endpoint && new URL(endpoint).origin;
}

export async function describeMap(store: Store, found: Found): Promise<MapProduct> {
  const { product, sensor, grid, period, key, head, pointer } = found;
  const [{ attributes, maps }, versions] = await Promise.all([
    mapsOf(store, found),
    versionsBeside(store, found),
  ]);
  const cells = head.settings.grid;
  const [west, , , north] = boundsOf(cells);
  const picture = pictureOf(
    head,
    maps.map(({ name }) => name),
  );
  const { createdAt, simulated, days, models, algorithmVersion, nearblueVersion, source } = head;
  const path = store.locate(zarrFolder(found));
  return {
    ...{ product, sensor, grid, period, key, createdAt, simulated, versions },
    ...{ days, models, algorithmVersion, nearblueVersion, source, path },
    title: String(attributes.title).replace(/^SIMULATED: /, ''),
    role: roleOf(key, pointer),
    publishedAt: key === pointer?.key ? pointer.publishedAt : undefined,
    shape: { west, north, stepDeg: stepDeg(cells), width: cells.width, height: cells.height },
    tiles: { ...TILE, topLevel: topLevel(cells), stamp: stampOf(found) },
    variables: maps.map((map) => layerOf(map, picture)),
    pictured: picture.variable,
    files: { used: head.tally.used, failed: head.tally.failed },
    madeOf: String(attributes.source),
    endpoint: endpointFor(path),
  };
}

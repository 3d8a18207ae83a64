// Products as maps. They need the store alone, and a stored overview needs no thread either.
import { memo } from '@nearblue/core/memo';
import { KEY } from '@nearblue/graph/cleanup';
import { versionFolder } from '@nearblue/jobs';
import type { MapCell, MapPlace } from '@nearblue/jobs/api';
import { OVERVIEW_LEVEL, storedOverview, tileName } from '@nearblue/publish/tiles';
import { storeOf } from '../options/values';
import type { Backend } from './backend';
import { describeMap, stampOf } from './map-product';
import { cellAt, tileOf, type AskedTile } from './map-tiles';
import { findVersion, listMaps, type Found } from './map-versions';

/** `version` is a key, `published` or `previous`. */
type Asked = MapPlace & { version: string };

export function mapService({ store, pool, options }: Backend) {
  // A view asks for many tiles and cells of one version at once.
  const versions = memo<Found>({ most: 64, forMs: 5000 });
  const find = ({ product, sensor, grid, period, version }: Asked) => {
    const asked = { product, sensor, grid, period, version };
    return KEY.test(asked.version)
      ? versions(JSON.stringify(asked), () => findVersion(store, asked))
      : findVersion(store, asked);
  };

  async function bytesOf(found: Found, asked: AskedTile) {
    const version = { folder: found.folder, key: found.key };
    const mayBeStored = asked.level >= OVERVIEW_LEVEL && !asked.cells;
    const id = store.locate(versionFolder(version)) + stampOf(found);
    return (
      (mayBeStored && (await storedOverview(store, version, asked.variable, tileName(asked)))) ||
      tileOf({ grid: found.head.settings.grid, id }, asked, (request) =>
        pool.run('makeTiles', storeOf(options), { version, ...request }),
      )
    );
  }

  return {
    list: () => listMaps(store),
    describe: async (asked: Asked) => describeMap(store, await findVersion(store, asked)),
    /** `lasting` is whether the same request will always get these bytes. */
    async tile(asked: Asked & AskedTile) {
      const found = await find(asked);
      const lasting = asked.version === found.key && asked.stamp === stampOf(found);
      return { gzipped: await bytesOf(found, asked), lasting };
    },
    async cell(asked: Asked & { lat: number; lon: number }): Promise<MapCell> {
      const { folder, key, head } = await find(asked);
      const cell = cellAt(head.settings.grid, asked);
      const input = { version: { folder, key }, ...cell };
      return { ...cell, values: await pool.run('readCell', storeOf(options), input) };
    },
  };
}

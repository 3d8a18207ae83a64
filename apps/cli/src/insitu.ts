import { saveFrame } from '@nearblue/matchup';
import type { Store } from '@nearblue/store';
import { readStations } from './matchup';
import type { Options } from './options';
import { protocolOf } from './station-options';

/** Checks `--insitu` and its protocol before any store is made. The result puts the stations in one. */
export async function readInsitu(options: Options) {
  const protocol = protocolOf(options);
  const stations = await readStations(options);
  return async (store: Store) => ({ protocol, stations: await saveFrame(store, stations) });
}

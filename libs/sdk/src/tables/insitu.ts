import { saveFrame } from '@nearblue/matchup';
import type { Store } from '@nearblue/store';
import type { Options } from '../caller';
import { protocolOf } from '../options/stations';
import { readStations } from './matchup';

/** Checks `--insitu` and its protocol before any store is made. The result puts the stations in one. */
export async function readInsitu(options: Options) {
  const protocol = protocolOf(options);
  const stations = await readStations(options);
  return async (store: Store) => ({ protocol, stations: await saveFrame(store, stations) });
}

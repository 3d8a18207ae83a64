// The demo of a product of radiances: it trains a model, and fills days that the model never saw.
import { dayOf, eightDaysOf } from '@nearblue/core/periods';
import { EARTHDATA, type PeriodResult } from '@nearblue/jobs';
import { saveFrame } from '@nearblue/matchup';
import type { ModelCard } from '@nearblue/models';
import { orbitsFolder, orbitsOn, standardFolder, stationsKey } from '@nearblue/simulator';
import { startStandIn } from '@nearblue/simulator/stand-in';
import { createStore, type Store } from '@nearblue/store';
import { earthdataSettings } from '@nearblue/transfer/earthdata';
import type { Pool } from '@nearblue/worker';
import type { Options } from '../caller';
import { radianceJob } from '../models/train-radiances';
import { toRequest } from '../options/request';
import { protocolOf } from '../options/stations';
import { storeOf } from '../options/values';
import { readStations } from '../tables/matchup';
import { runRadianceTraining, runReprocess } from '../temporal/run-workflow';

const SENSOR = 'tropomi';
const TRAINING = {
  period: '2020-09-15,2020-11-15',
  holdOut: '2020-10-15..2020-10-16',
  days: 'all',
};
const DAYS = [dayOf(2020, 9, 15), dayOf(2020, 10, 15), dayOf(2020, 10, 16), dayOf(2020, 11, 15)];
const COLLECTIONS = { [`${SENSOR}.l1b.companion`]: 'S5P_L2__NO2____HiR' };

async function simulate({ localFolder }: Store, pool: Pool): Promise<void> {
  const spans = new Map(DAYS.map(eightDaysOf).map((span) => [span.first, span]));
  await Promise.all([
    ...[...spans.values(), ...DAYS.map((day) => ({ first: day, last: day }))].map((days) =>
      pool.run('simulateStandard', localFolder, days),
    ),
    ...DAYS.flatMap(orbitsOn).map((orbit) =>
      pool.run('simulateOrbit', localFolder, { sensor: SENSOR, orbit }),
    ),
    pool.run('simulateStations', localFolder, { day: DAYS[1] }),
  ]);
}

/** Its model is registered and not promoted, so that the demo never replaces a real one. */
export async function demoOfRadiances(
  product: string,
  options: Options,
  pool: Pool,
): Promise<{ results: PeriodResult[]; card: ModelCard }> {
  const flags = {
    store: storeOf(options),
    sensor: SENSOR,
    source: '.',
    resolution: options.resolution ?? '1deg',
  };
  const job = radianceJob(product, { ...flags, ...TRAINING });
  const request = toRequest({ ...flags, products: product, period: TRAINING.holdOut });
  const store = await createStore(flags.store);
  const local = await createStore(store.localFolder);
  const shelves = [orbitsFolder(SENSOR), standardFolder].map((folder) => local.locate(folder));
  options.say(
    `simulating ${DAYS.length} days of ${SENSOR} orbits in ${shelves[0]}, and the standard maps under them`,
  );
  await simulate(store, pool);
  const stations = await saveFrame(
    store,
    await readStations({ ...options, insitu: [local.locate(stationsKey)] }),
  );
  const standIn = await startStandIn(shelves, { checksums: true });
  try {
    options.say(`downloading them from a stand-in for NASA's servers at ${standIn.settings.cmr}`);
    const earthdata = {
      ...earthdataSettings({ ...standIn.settings, collections: COLLECTIONS }),
      demo: true,
    };
    const nasa = { source: EARTHDATA, earthdata };
    const { card } = await runRadianceTraining(
      options,
      { ...job, settings: { ...job.settings, ...nasa, radiances: nasa } },
      pool,
    );
    const settings = { ...request.settings, ...nasa, radiances: { ...nasa, model: card.id } };
    const insitu = { protocol: protocolOf({}), stations };
    return { results: await runReprocess(options, { ...request, settings, insitu }, pool), card };
  } finally {
    await standIn.close();
  }
}

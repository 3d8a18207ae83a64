import { assetPath } from '@nearblue/core/assets';
import { dayOf } from '@nearblue/core/periods';
import { EARTHDATA } from '@nearblue/jobs';
import { saveFrame } from '@nearblue/matchup';
import type { ModelCard } from '@nearblue/models';
import { reads, TABLE_NAMES } from '@nearblue/products';
import { archiveFolder, atmosphereFolder, cruiseFolder, cruiseKey } from '@nearblue/simulator';
import { startStandIn } from '@nearblue/simulator/stand-in';
import { createStore } from '@nearblue/store';
import { earthdataSettings } from '@nearblue/transfer/earthdata';
import type { Pool } from '@nearblue/worker';
import type { Options } from '../caller';
import { heldOutLines } from '../models/card-lines';
import { toRequest } from '../options/request';
import { protocolOf } from '../options/stations';
import { mapProductsOf } from '../options/subjects';
import { storeOf } from '../options/values';
import { answer, type Outcome } from '../outcome';
import type { demoOfRecord } from '../records/demo';
import { readStations } from '../tables/matchup';
import { withPool } from '../temporal/local-worker';
import { runReprocess } from '../temporal/run-workflow';
import { demoOfRadiances } from './demo-radiances';
import { report, type Summary } from './summary';

const DEMO = {
  sensor: 'viirs-snpp',
  period: '2012-OND',
  resolution: '9km',
  days: [10, 11, 12].flatMap((month) => [dayOf(2012, month, 14), dayOf(2012, month, 15)]),
} as const;

/** The simulated atmosphere is MODIS's, seen from Terra and from Aqua. */
const ATMOSPHERE_COLLECTIONS = Object.fromEntries(
  ['aot', 'lwp'].flatMap((input) => [
    [`atmosphere.${input}`, 'MYD08_D3'],
    [`atmosphere.${input}.terra`, 'MOD08_D3'],
    [`atmosphere.${input}.monthly`, 'MYD08_M3'],
  ]),
);

function nextSteps(zarr: string, cruise?: string): string[] {
  const nearblue = process.env.npm_lifecycle_event === 'start' ? 'npm start --' : 'npx nearblue';
  return [
    '',
    'These products are SIMULATED. Next:',
    `  Open one in Python:     xarray.open_zarr(${JSON.stringify(zarr)})`,
    ...(cruise
      ? [`  Try a cruise file:      ${nearblue} retrieve ${JSON.stringify(cruise)} --out uv.csv`]
      : []),
    `  Use NASA's own files:   ${nearblue} reprocess --sensor modis-aqua --period 2007-MAM`,
    `  Check your NASA login:  ${nearblue} doctor`,
    `  See every option:       ${nearblue} reprocess --help`,
    `  Read the manual:        ${assetPath('README.md')}`,
  ];
}

/** Simulates an archive and a cruise, serves the archive as NASA would, and runs the main job against that. */
async function demoOfGranules(products: string, options: Options, pool: Pool) {
  const { sensor, period, days } = DEMO;
  const location = storeOf(options);
  const { resolution: asked = DEMO.resolution } = options;
  const request = toRequest({
    store: location,
    source: '.',
    sensor,
    period,
    products,
    resolution: asked,
  });
  const { resolution = DEMO.resolution, air } = request.settings;
  const needsGranules = reads(request.subjects[0].products, 'granules');
  // On fewer days than the maps, so that the maps stay the best cover of the season.
  const eachMonth = days.filter((_, i) => i % 2 === 0);
  const store = await createStore(location);
  const local = await createStore(store.localFolder);
  const archive = local.locate(archiveFolder(sensor, resolution));
  const cruise = local.locate(cruiseKey(sensor));
  const shelves: string[] = [];
  if (needsGranules) {
    options.say(
      `simulating ${days.length} days of global ${sensor} files at ${resolution} in ${archive}`,
    );
    await Promise.all([
      ...days.map((day) => pool.run('simulateDay', store.localFolder, { sensor, resolution, day })),
      pool.run('simulateCruise', store.localFolder, { sensor, days: eachMonth }),
    ]);
    shelves.push(archive, local.locate(cruiseFolder(sensor)));
    request.insitu = {
      protocol: protocolOf({}),
      stations: await saveFrame(store, await readStations({ ...options, insitu: [cruise] })),
    };
  }
  if (air) {
    options.say(
      `simulating the atmosphere of ${days.length} days and ${eachMonth.length} months in ${local.locate(atmosphereFolder)}`,
    );
    await Promise.all([
      ...days.map((day) => pool.run('simulateAtmosphere', store.localFolder, { span: 'day', day })),
      ...eachMonth.map((day) =>
        pool.run('simulateAtmosphere', store.localFolder, { span: 'month', day }),
      ),
    ]);
    shelves.push(local.locate(atmosphereFolder));
  }
  const standIn = await startStandIn(shelves, { checksums: true });
  try {
    options.say(`downloading them from a stand-in for NASA's servers at ${standIn.settings.cmr}`);
    const earthdata = earthdataSettings({
      ...standIn.settings,
      collections: ATMOSPHERE_COLLECTIONS,
    });
    const nasa = { source: EARTHDATA, earthdata: { ...earthdata, demo: true } };
    Object.assign(request.settings, nasa, air && { air: { ...air, ...nasa } });
    return {
      results: await runReprocess(options, request, pool),
      cruise: needsGranules ? cruise : undefined,
    };
  } finally {
    await standIn.close();
  }
}

/** With `--record`, `products` and the rest are those of `record`, and it adds what `trend` and `extract` give. */
type Demonstrated = Summary & { model?: ModelCard } & Partial<
    Omit<Awaited<ReturnType<typeof demoOfRecord>>['result'], keyof Summary>
  >;

/** Products of radiances are made only when they are named, since they train a model first. */
export async function demo(options: Options): Promise<Outcome<Demonstrated>> {
  if (options.record) return (await import('../records/demo')).demoOfRecord(options) as never;
  const names = mapProductsOf(options.products ?? TABLE_NAMES.join());
  const [ofRadiances, others] = [
    names.find((name) => reads([name], 'radiances')),
    names.filter((name) => !reads([name], 'radiances')),
  ];
  return withPool(options, async (pool) => {
    const granules =
      others.length > 0 ? await demoOfGranules(others.join(), options, pool) : undefined;
    const orbits = ofRadiances ? await demoOfRadiances(ofRadiances, options, pool) : undefined;
    const results = [...(granules?.results ?? []), ...(orbits?.results ?? [])];
    const outcome = await report(await createStore(storeOf(options)), results, options, {
      model: orbits?.card,
    });
    if (outcome.failure) return outcome;
    return answer(outcome.result, [
      ...outcome.lines,
      ...(orbits ? ['', ...heldOutLines(orbits.card)] : []),
      ...nextSteps(results[0].products[0].path, granules?.cruise),
    ]);
  });
}

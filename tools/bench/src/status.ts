// `status` over a thousand products. They have the main job's plans and manifests, but no maps, which it does not read.
import { join } from 'node:path';
import { downloadTasks } from '@nearblue/download';
import { loadNode, type MapKind, type Settings } from '@nearblue/jobs';
import { parsePeriods, type Period } from '@nearblue/core/periods';
import { planPeriod } from '@nearblue/graph';
import { writeManifest } from '@nearblue/publish';
import { TINY_SWATH, writeTinySwaths } from '@nearblue/simulator';
import { createStore, movePointer } from '@nearblue/store';
import { newStore, timeCommand } from './command';

const MONTHS = parsePeriods('2003-01..2023-10');
const GRANULES_A_MONTH = 4;
const PRODUCTS = ['reflectance', 'uv-reflectance', 'attenuation', 'cdom'];

export async function publishAll(
  location: string,
  {
    source,
    sensor,
    periods,
    products,
  }: { source: string; sensor: string; periods: Period[]; products: string[] },
): Promise<void> {
  const store = await createStore(location);
  const settings: Settings = {
    ...{ store: location, sensor, source, resolution: '1deg' },
    ...{
      allowFlags: [],
      maxFailedShare: 0,
      retrievePer: 'period',
      methods: [],
      iops: false,
      dryRun: false,
    },
  };
  for (const period of periods) {
    const { result, work } = await planPeriod(
      store,
      { settings, period, subject: { products } },
      {
        say: console.error,
        signal: new AbortController().signal,
        inspect: (request) => downloadTasks.inspectFiles(store, request),
      },
    );
    if (!work?.targets) throw new Error(result.error?.message);
    for (const node of work.targets.products) {
      const output = await loadNode<MapKind>(store, { ...work.ref, node });
      await writeManifest(store, output, { objects: 0, cells: 0 });
      await movePointer(store, output.folder, output.key);
    }
  }
}

export async function benchStatus(scratch: string): Promise<void> {
  const [source, store] = [join(scratch, 'months'), newStore(scratch, 'status')];
  const starts = MONTHS.flatMap((_, month) =>
    Array.from({ length: GRANULES_A_MONTH }, (_, i) => Date.UTC(2003, month, 2 + i, 13)),
  );
  await writeTinySwaths(source, starts);
  await publishAll(store, {
    source,
    sensor: TINY_SWATH.sensor,
    periods: MONTHS,
    products: PRODUCTS,
  });
  timeCommand('Starting the command', ['--version']);
  for (let i = 0; i < 3; i++) {
    const output = timeCommand('status', ['status', '--json', '--store', store]);
    const { products } = JSON.parse(output) as { products: { state: string }[] };
    const current = products.filter(({ state }) => state === 'current');
    console.log(
      `${products.length} products of ${starts.length} granules, ${current.length} current`,
    );
  }
}

import { copyFileSync, cpSync } from 'node:fs';
import { basename, join } from 'node:path';
import { daysIn } from '@nearblue/core/periods';
import { archiveFolder, simulatorTasks } from '@nearblue/simulator';
import { createStore } from '@nearblue/store';
import { describeWith, PYTHON, scratchFolders } from '@nearblue/testing';
import { runOurs } from './global-ours';
import { runPeer } from './global-peers';
import { SEASON } from './season-input';

const scratch = scratchFolders();
const [sensor, resolution] = [SEASON.sensor.id, '1deg' as const];
const days = { first: SEASON.first, last: SEASON.first + 2 };

// The benchmark measures through /proc.
const onLinux = process.platform === 'linux' ? test : test.skip;

describeWith('python')("the benchmark's peer in NumPy", () => {
  onLinux('agrees with all five products, and not with a wrong map', async () => {
    import.meta.jest.spyOn(console, 'log').mockImplementation(() => undefined);
    const [archive, source] = [await createStore(scratch()), scratch()];
    for (const day of daysIn(days))
      await simulatorTasks.simulateDay(archive, { sensor, resolution, day });
    for (const key of await archive.list(archiveFolder(sensor, resolution)))
      copyFileSync(archive.locate(key), join(source, basename(key)));

    const job = { source, resolution, days };
    const { products } = await runOurs(job, scratch());
    const agreed = async () =>
      (await runPeer('B', { python: PYTHON, scratch: scratch() }, job, products)).agreed;
    expect(await agreed()).toBe(true);

    const { path } = products.find(({ product }) => product === 'attenuation');
    cpSync(join(path, 'Kd_400/c'), join(path, 'Kd_380/c'), { recursive: true });
    expect(await agreed()).toBe(false);
  });
});

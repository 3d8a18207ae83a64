import { join } from 'node:path';
import { damageFile, describeWith, scratchFolders } from '@nearblue/testing';
import { openConsole } from './browser';
import { openInXarray } from './cli';
import { causesIn, nearblue, swathsOn, TINY } from './operator';
import { useServices } from './servers';

const scratch = scratchFolders();
const service = useServices(afterEach);

describeWith('browser', 'python')('a flipped bit in a published chunk', () => {
  test('stops xarray, is found by a schedule, shows in status and the console, and is repaired', async () => {
    const [source, store] = [scratch(), scratch()];
    const up = await service('up', { store, port: 0, threads: 1 });
    const idle = { store, 'no-worker': true };
    await swathsOn(source, ['2010-03-02']);
    const job = { ...TINY, ...idle, source, period: '2010-03', products: 'reflectance' };
    const [{ path }] = (await nearblue('reprocess', job)).products;
    const { cells } = openInXarray(path, ['Rrs_443']);
    const chunk = join(path, 'Rrs_443/c/0/0/0');
    damageFile(chunk, 'bit', () => 0.6);
    expect(() => openInXarray(path, ['Rrs_443'])).toThrow(/checksum|corrupt/i);

    expect(await nearblue('schedule verify weekly', { store })).toMatchObject({
      task: 'verify',
      cron: '0 3 * * SUN',
    });
    const found = await nearblue('schedule trigger weekly', idle, {}, 1);
    expect(found.damaged).toMatchObject([{ path: chunk, repaired: false }]);
    const status = await nearblue('status', { store });
    expect([status.damaged[0].path, causesIn(status)]).toEqual([
      chunk,
      { reflectance: ['damaged'] },
    ]);
    const { page, close } = await openConsole(up.url);
    try {
      await page.getByRole('alert').getByText(chunk).waitFor();
      await page.goto('/schedules');
      await page.getByText('Verifies the store.').waitFor();
    } finally {
      await close();
    }

    await nearblue('schedule verify weekly', { store, repair: true, replace: true });
    const repaired = await nearblue('schedule trigger weekly', idle);
    expect(repaired.damaged).toMatchObject([{ path: chunk, repaired: true }]);
    expect(openInXarray(path, ['Rrs_443']).cells).toEqual(cells);
    expect(await nearblue('verify', { store })).toMatchObject({ damaged: [], unchecked: 0 });
  });
});

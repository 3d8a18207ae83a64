import { execFileSync } from 'node:child_process';
import { scratchFolders } from '@nearblue/testing';
import { CLI, ENV } from './cli';
import { nearblue, swathsOn, TINY } from './operator';
import { useSharedWorker } from './shared-worker';

const scratch = scratchFolders();
useSharedWorker();

test('status tells of each product that failed, until a run makes or reuses it', async () => {
  const [source, store] = [scratch(), scratch()];
  const job = { ...TINY, store, source, period: '2010-03', products: 'reflectance' };
  const status = (...flags) =>
    execFileSync(process.execPath, [CLI, 'status', `--store=${store}`, ...flags], {
      env: ENV,
      encoding: 'utf8',
    });
  await swathsOn(source, ['2010-03-02']);
  await nearblue('reprocess', job);
  // No such files are there.
  const failing = { ...job, level: 'l3m', products: 'reflectance,cdom', variables: 'chlor_a' };
  await nearblue('reprocess', failing, {}, 2);
  expect(status()).toContain('1 product, none stale, but 3 failures.');
  expect(status('--products=chlor_a')).toMatch(/^chlor_a +modis-aqua +1deg_0E_0N_2E_2N +2010-03 /m);

  expect((await nearblue('reprocess', job)).products).toMatchObject([{ status: 'reused' }]);
  const { failures } = await nearblue('status', { store });
  expect(failures.map(({ product }) => product)).toEqual(['cdom', 'chlor_a']);
});

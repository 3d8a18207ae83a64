// The same files must give the same keys, or users' stores would be built again.
import { readdirSync } from 'node:fs';
import { join, relative } from 'node:path';
import { ROOT, scratchFolders } from '@nearblue/testing';
import { reprocess } from './cli';
import { TINY, unzipInto } from './operator';
import { expectPinned } from './pins';
import { useSharedWorker } from './shared-worker';

const scratch = scratchFolders();
useSharedWorker();
// Keys follow from the files' bytes, which a later simulator need not repeat.
const source = unzipInto(scratch(), join(ROOT, 'e2e/released/source.zip'));

describe('the key of', () => {
  const WATER = 'reflectance,uv-reflectance,attenuation,cdom,albedo';
  test.each([
    ['each product', { products: `${WATER},uv-irradiance,uv-exposure,productivity` }],
    ['a product retrieved per day', { products: 'attenuation,uv-exposure', 'retrieve-per': 'day' }],
    ['a variable', { variables: 'Rrs_443' }],
    [
      'a product with options',
      {
        products: 'attenuation,cdom,albedo,uv-exposure',
        ...{ method: 'lee2005,s2011,chl', iops: true, wind: 7, depths: '2', assume: 'aot=0.2' },
      },
    ],
    ['a climatology', { period: '2010-03..2010-03', climatology: true, 'allow-flags': 'HILT' }],
  ])('%s is the released one', async (subject, flags) => {
    const store = scratch();
    const { products } = await reprocess({
      ...TINY,
      source,
      store,
      period: '2010-03-02..2010-03-03',
      ...flags,
    });
    expectPinned('keys', subject, [
      ...products.map(({ path }) => relative(store, path)),
      ...readdirSync(join(store, 'sums')).map((key) => `sums/${key}`),
    ]);
  });
});

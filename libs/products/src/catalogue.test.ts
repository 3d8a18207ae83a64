import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '@nearblue/testing';
import {
  ALL_MODEL_NAMES,
  CATALOGUE,
  findProduct,
  inputsOf,
  PRODUCT_NAMES,
  REFLECTANCE,
} from './index';

test('no stage, workflow or app names a product, so a new one needs no change there', () => {
  // Reflectance is also a quantity, which messages name.
  const names = [...ALL_MODEL_NAMES, ...PRODUCT_NAMES].filter((name) => name !== REFLECTANCE);
  const sources = [
    'libs/stages',
    'libs/graph',
    'libs/sdk',
    'workflows',
    'apps/cli',
    'apps/server',
    'apps/worker',
  ].flatMap((folder) =>
    readdirSync(join(ROOT, folder), { recursive: true })
      .filter((path) => /(?<!\.test)\.tsx?$/.test(path))
      .map((path) => join(folder, path)),
  );
  const naming = new RegExp(`['"/](${names.join('|')})['"]`);
  expect(sources.length).toBeGreaterThan(50);
  expect(sources.filter((path) => naming.test(readFileSync(join(ROOT, path), 'utf8')))).toEqual([]);
});

/** What the builders of each kind of map can give a product. */
const MAY_TAKE = {
  granules: { products: ['spectra'], models: false, fields: false },
  spectra: { products: ['spectra', 'ancillary'], models: true, fields: false },
  ancillary: { products: [], models: false, fields: true },
  radiances: { products: [], models: true, fields: false },
};

test.each(CATALOGUE)('$name declares only inputs that its key and its builder cover', (product) => {
  const allowed = MAY_TAKE[product.from];
  for (const method of product.methods ?? [undefined]) {
    const { products, models, fields } = inputsOf(product, { method });
    for (const name of products) expect(allowed.products).toContain(findProduct(name).from);
    expect(allowed.models ? ALL_MODEL_NAMES : []).toEqual(expect.arrayContaining([...models]));
    expect(fields.length > 0).toBe(allowed.fields);
  }
  if (product.from === 'ancillary')
    expect([product.methods, product.settings, product.corrections]).toEqual([
      undefined,
      undefined,
      undefined,
    ]);
  else expect(product.tables).toBeUndefined();
});

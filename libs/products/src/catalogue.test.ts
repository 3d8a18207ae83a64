import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '@nearblue/testing';
import { ALL_MODEL_NAMES, RETRIEVED } from './index';

test('no stage, workflow or worker names a product, so a new one needs no change there', () => {
  const names = [...ALL_MODEL_NAMES, ...RETRIEVED.map(({ name }) => name)];
  const sources = ['libs/stages', 'workflows', 'apps/worker'].flatMap((folder) =>
    readdirSync(join(ROOT, folder), { recursive: true })
      .filter((path) => /(?<!\.test)\.ts$/.test(path))
      .map((path) => join(folder, path)),
  );
  const naming = new RegExp(`['"/](${names.join('|')})['"]`);
  expect(sources.length).toBeGreaterThan(50);
  expect(sources.filter((path) => naming.test(readFileSync(join(ROOT, path), 'utf8')))).toEqual([]);
});

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '@nearblue/testing';
import { TABLES, withTable } from './doc-tables';

test.each(Object.entries(TABLES))('%s is as "npm run docs" leaves it', (path, rowsOf) => {
  const page = readFileSync(join(ROOT, path), 'utf8');
  expect(page).toContain(rowsOf().at(-1).join(' | '));
  expect(withTable(page, rowsOf())).toBe(page);
});

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '@nearblue/testing';
import { PAGES, withTables } from './doc-tables';

test.each(PAGES)('%s is as "npm run docs" leaves it', (path) => {
  const page = readFileSync(join(ROOT, path), 'utf8');
  const emptied = page.replace(/(?<=prettier-ignore -->\n)(\|.*\n)+/g, '| |\n');
  expect([emptied === page, withTables(emptied)]).toEqual([false, page]);
});

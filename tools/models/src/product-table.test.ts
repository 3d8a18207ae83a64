import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PRODUCT_NAMES } from '@nearblue/products';
import { ROOT } from '@nearblue/testing';
import { PRODUCTS_PAGE, withProductTable } from './product-table';

test("the docs' table of products is the catalogue's; if not, run `npm run docs`", () => {
  const page = readFileSync(join(ROOT, PRODUCTS_PAGE), 'utf8');
  expect(PRODUCT_NAMES.filter((name) => !page.includes(`| \`${name}\` `))).toEqual([]);
  expect(withProductTable(page)).toBe(page);
});

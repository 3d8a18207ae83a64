// The table of products in the docs, from the catalogue.
import type { From, Variable } from '@nearblue/product';
import { PRODUCTS } from '@nearblue/products';

export const PRODUCTS_PAGE = 'docs/products.md';

const TABLE = /(?<=<!-- npm run docs -->\n<!-- prettier-ignore -->\n)(\|.*\n)+/;

const MADE_FROM: Record<From, string> = {
  granules: 'Granules',
  spectra: 'Reflectance',
  ancillary: 'Ancillary data',
  radiances: 'Radiances',
};

function byUnits(variables: readonly Variable[]): string {
  const groups = [...new Set(variables.map(({ units }) => units))].map((units) => {
    const names = variables
      .filter((one) => one.units === units)
      .map(({ name }) => `\`${name.replace('NaN', '<band>')}\``);
    return `${names.join(', ')} (${units})`;
  });
  return groups.join('; ');
}

/** The page, with its table as the catalogue is now. */
export function withProductTable(page: string): string {
  const rows = PRODUCTS.map((product) => [
    `\`${product.name}\``,
    product.title,
    MADE_FROM[product.from],
    byUnits(product.variables([NaN], {})),
  ]);
  const table = [
    ['Product', 'Title', 'From', 'Its own variables (units)'],
    ['-', '-', '-', '-'],
    ...rows,
  ]
    .map((cells) => `| ${cells.join(' | ')} |\n`)
    .join('');
  return page.replace(TABLE, () => table);
}

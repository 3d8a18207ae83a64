// The manual's tables that are made from the code's own records.
import type { From, Variable } from '@nearblue/product';
import { PRODUCTS } from '@nearblue/products';
import { SENSORS } from '@nearblue/sensors';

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

const productRows = () => [
  ['Product', 'Title', 'From', 'Its own variables (units)'],
  ...PRODUCTS.map((product) => [
    `\`${product.name}\``,
    product.title,
    MADE_FROM[product.from],
    byUnits(product.variables([NaN], {})),
  ]),
];

const sensorRows = () => [
  [
    'Sensor',
    'Name',
    'Years',
    'Bands that retrievals need, in nm',
    'Its maps at NASA',
    'Tested on real files',
  ],
  ...SENSORS.map(({ id, title, years, bandsNm, collections, archive, realFiles }) => [
    `\`${id}\``,
    title,
    `${years[0]} to ${years[1] ?? 'now'}`,
    bandsNm.join(', '),
    archive ? `None: see ${archive}` : `\`${collections.l3m}\``,
    realFiles || 'No',
  ]),
];

export const TABLES = { 'docs/products.md': productRows, 'docs/input.md': sensorRows };

/** A page, with its table as the records are now. */
export function withTable(page: string, [headings, ...rows]: string[][]): string {
  const lines = [headings, headings.map(() => '-'), ...rows].map(
    (cells) => `| ${cells.join(' | ')} |\n`,
  );
  return page.replace(TABLE, () => lines.join(''));
}

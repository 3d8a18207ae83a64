// The manual's tables that are made from the code's own records and schemas.
import type { From, Variable } from '@nearblue/product';
import { PRODUCTS } from '@nearblue/products';
import { dashed, flagOf, SECTIONS } from '@nearblue/sdk/commands';
import { SENSORS } from '@nearblue/sensors';

const TABLE = /(?<=<!-- npm run docs: (\w+) -->\n<!-- prettier-ignore -->\n)(\|.*\n)+/g;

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

/** A command with words after its name is listed in its own help. */
const commandRows = () => [
  ['Command', 'Does'],
  ...Object.values(SECTIONS)
    .flatMap((section) => Object.entries(section))
    .filter(([name], i, all) => !all[i - 1]?.[0].startsWith(`${name.split(' ')[0]} `))
    .map(([name, { description }]) => {
      const [first, second] = name.split(' ');
      return [`\`${first}\``, second ? wordsAfter(first) : description];
    }),
];

const wordsAfter = (first: string) =>
  Object.values(SECTIONS)
    .flatMap(Object.keys)
    .flatMap((name) => (name.startsWith(`${first} `) ? `\`${name.slice(first.length + 1)}\`` : []))
    .join(', ');

function reprocessRows() {
  const { shape } = SECTIONS['Maps:'].reprocess.schema;
  const flags = Object.entries(shape).map(([key, field]) => ({ key, ...flagOf(field) }));
  return [
    ['Flag', 'Means', 'Default'],
    ...flags
      // The page on matchups has those that follow.
      .slice(0, flags.findIndex(({ key }) => key === 'insitu') + 1)
      .map(({ key, negated, help, default: standard = '' }) => [
        `\`--${negated ? 'no-' : ''}${dashed(key)}\``,
        help.replace('; see below', '').replaceAll('<', '\\<'),
        standard,
      ]),
  ];
}

const TABLES: Record<string, () => string[][]> = {
  products: productRows,
  sensors: sensorRows,
  commands: commandRows,
  reprocess: reprocessRows,
};

export const PAGES = ['products', 'input', 'command-line'].map(
  (name) => `docs/reference/${name}.md`,
);

/** A page, with its tables as the records and schemas are now. */
export const withTables = (page: string) =>
  page.replace(TABLE, (_, name: string) => {
    const [headings, ...rows] = TABLES[name]();
    return [headings, headings.map(() => '-'), ...rows]
      .map((cells) => `| ${cells.join(' | ')} |\n`)
      .join('');
  });

// What products take, directly or through others.
import type {
  AncillaryInput,
  Chosen,
  From,
  Inputs,
  Product,
  ProductOptions,
} from '@nearblue/product';
import { CATALOGUE, findProduct, isFrom, PRODUCT_NAMES } from './catalogue';

/** Products by name, with their options. */
export type Wanted = Readonly<Partial<Record<string, ProductOptions>>>;

/** What a user chooses for all products at once. */
export interface ProductChoices {
  methods: string[];
  iops: boolean;
  chosen?: Chosen;
}

export const versionOf = ({ version, corrections }: Product, sensor: string) =>
  version + (corrections?.[sensor] ?? 0);

export function inputsOf(product: Product, options: ProductOptions = {}): Required<Inputs> {
  const { products = [], models = [], fields = [] } = product.inputs?.(options) ?? {};
  return { products, models, fields };
}

/** The wanted products and all behind them, each after those that it takes. */
export function withInputs(wanted: Wanted): Product[] {
  const reach = (product: Product): Product[] => [
    ...inputsOf(product, wanted[product.name]).products.flatMap((name) => reach(findProduct(name))),
    product,
  ];
  return [...new Set(Object.keys(wanted).flatMap((name) => reach(findProduct(name))))];
}

export const modelsBehind = (wanted: Wanted) =>
  withInputs(wanted).flatMap((product) => inputsOf(product, wanted[product.name]).models);

export const fieldsOf = (products: readonly Product[]): AncillaryInput[] => [
  ...new Set(products.flatMap((product) => inputsOf(product).fields)),
];

/** The ids of some products' look-up tables, by name. */
export const tablesOf = (products: readonly Product[]) =>
  Object.fromEntries(products.flatMap((product) => Object.entries(product.tables?.() ?? {})));

function optionsOf(
  product: Product,
  { methods, iops, chosen = {} }: ProductChoices,
): ProductOptions {
  const settings = product.settings?.flatMap((setting) => {
    const value = chosen[setting.name] ?? ('standard' in setting ? setting.standard : undefined);
    return value === undefined ? [] : [[setting.name, value] as const];
  });
  return {
    method: product.methods?.find((method) => methods.includes(method)) ?? product.methods?.at(0),
    iops: product.hasIops ? iops : undefined,
    settings: settings && Object.fromEntries(settings),
  };
}

/** Some products with the options that they take, and so too each product behind them that has any. */
export function wantedOf(names: readonly string[], choices: ProductChoices) {
  const wanted: Record<string, ProductOptions> = {};
  const visit = (product: Product) => {
    const options = optionsOf(product, choices);
    // `--iops` only adds variables, which a product that is not asked for does not store.
    if (names.includes(product.name)) wanted[product.name] = options;
    else if (product.methods ?? product.settings)
      wanted[product.name] = { ...options, iops: undefined };
    for (const name of inputsOf(product, options).products) visit(findProduct(name));
  };
  for (const name of names) visit(findProduct(name));
  return wanted;
}

/** All that some products are or may take, by any of their methods. Other names are passed over. */
export function productsBehind(names: readonly string[]): Product[] {
  const asked = CATALOGUE.filter(({ name }) => names.includes(name));
  const taken = asked.flatMap((product) =>
    (product.methods ?? [undefined]).flatMap((method) => inputsOf(product, { method }).products),
  );
  const behind = taken.length > 0 ? productsBehind(taken) : [];
  return CATALOGUE.filter((product) => asked.includes(product) || behind.includes(product));
}

export const ancillaryBehind = (names: readonly string[]) =>
  productsBehind(names).filter(isFrom('ancillary'));

/** The kinds of file that products are made from. */
export type Source = Exclude<From, 'spectra'>;

/** Whether any of some products reads such files. */
export const reads = (names: readonly string[], source: Source) =>
  productsBehind(names).some(({ from }) => (from === 'spectra' ? 'granules' : from) === source);

/** Whether a job's subject does: a variable is composited from granules too. */
export const readsGranules = ({
  variable,
  products,
}: {
  variable?: string;
  products: readonly string[];
}) => variable !== undefined || reads(products, 'granules');

/** Those that a table gives, and those that its spectra alone give. */
export const TABLE_NAMES = PRODUCT_NAMES.filter((name) => !reads([name], 'radiances'));
export const SPECTRAL_NAMES = TABLE_NAMES.filter((name) => !reads([name], 'ancillary'));

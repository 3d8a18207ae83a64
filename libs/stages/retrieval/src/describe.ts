import {
  airBehind,
  derivedBehind,
  findProduct,
  isFromAir,
  modelsBehind,
  REFLECTANCE,
  withNeeds,
  type Wanted,
} from '@nearblue/products';
import { mapVariable } from '@nearblue/composite';
import type { MapVariable, Output, Plan, Settings } from '@nearblue/jobs';
import { loadShippedModel, type ModelSource } from '@nearblue/models';
import {
  AIR_FLAGS,
  COMMON_FLAGS,
  FLAGS,
  type AirProduct,
  type FlagName,
  type Product,
  type ProductOptions,
} from '@nearblue/product';
import { bandWavelengthNm, retrievalBands } from '@nearblue/sensors';
import { keyOf } from '@nearblue/store';

/** The first flag is that of a cell that was never written. */
export function flagsVariable(names: readonly FlagName[]): MapVariable {
  return {
    name: 'flags',
    type: names.some((name) => FLAGS[name] > 255) ? 'uint16' : 'uint8',
    fill: FLAGS[names[0]],
    attributes: {
      long_name: 'Why a cell is empty or doubtful',
      standard_name: 'status_flag',
      flag_masks: names.map((name) => FLAGS[name]),
      flag_meanings: names.join(' '),
    },
  };
}

export interface Choices extends Pick<Settings, 'methods' | 'iops' | 'chosen'> {
  /** Left out, the shipped models are used. */
  models?: ModelSource;
}

function optionsFor(product: Product, { methods, iops, chosen = {} }: Choices): ProductOptions {
  const settings = product.settings?.flatMap((setting) => {
    const value = chosen[setting.name] ?? ('standard' in setting ? setting.standard : undefined);
    return value === undefined ? [] : [[setting.name, value] as const];
  });
  return {
    method: product.methods.find((method) => methods.includes(method)) ?? product.methods.at(0),
    iops: product.hasIops ? iops : undefined,
    settings: settings && Object.fromEntries(settings),
  };
}

/** Among some products, those that are retrieved from spectra, each with the choices that it takes. */
export const wantedOf = (products: readonly string[], choices: Choices) =>
  Object.fromEntries(
    products
      .filter((name) => name !== REFLECTANCE && !isFromAir(name))
      .map((name) => [name, optionsFor(findProduct(name), choices)]),
  );

/** The chosen method of each product that others need, whether or not it is wanted itself. */
export function upstreamOf(wanted: Wanted, choices: Choices): Record<string, ProductOptions> {
  const behind = withNeeds(wanted).filter(
    ({ name, methods }) => !(name in wanted) && methods.length > 0,
  );
  return Object.fromEntries(
    behind.map((product) => [product.name, { method: optionsFor(product, choices).method }]),
  );
}

/** All that a key needs of a `ModelSource`. */
export type ModelIds = (name: string, sensor: string) => Promise<{ card: { id: string } }>;

/** The ids of the networks behind some products, by name. */
export async function modelIds(
  wanted: Wanted,
  sensor: string,
  source: ModelIds = loadShippedModel,
): Promise<Output['models']> {
  const models: Output['models'] = {};
  for (const name of modelsBehind(wanted)) models[name] = (await source(name, sensor)).card.id;
  return models;
}

/** A retrieved product, keyed by its composite and by every algorithm and model behind it. */
export async function describeRetrieved(
  product: Product,
  composite: Pick<Output, 'key' | 'variables'>,
  settings: Settings,
  source?: ModelIds,
): Promise<Omit<Output, 'folder'>> {
  const options = optionsFor(product, settings);
  const chain = withNeeds({ [product.name]: options });
  const models = await modelIds({ [product.name]: options }, settings.sensor, source);
  const bandsNm = retrievalBands(
    settings.sensor,
    composite.variables.map(({ name }) => name),
  ).map(bandWavelengthNm);
  const variables = product
    .variables(bandsNm, options)
    .map((variable) => mapVariable(variable, 'flags'));
  const flags = [
    ...COMMON_FLAGS,
    ...(Object.keys(product.flagNotes ?? {}) as FlagName[]),
    ...(airBehind([product.name]).length > 0 ? AIR_FLAGS : []),
  ];
  const behind = upstreamOf({ [product.name]: options }, settings);
  const upstream = Object.keys(behind).length > 0 ? behind : undefined;
  // Stored keys leave out a derived variable that is at its first version.
  const derived = derivedBehind({ [product.name]: options })
    .map((one) => ({ name: one.name, version: one.versionFor(settings.sensor) }))
    .filter(({ version }) => version > 1);
  const algorithms = [...chain, ...derived].map(({ name, version }) => [name, version]);
  return {
    product: product.name,
    title: product.title,
    reference: product.reference,
    key: keyOf({
      composite: composite.key,
      algorithms,
      models,
      options,
      upstream,
      per: settings.retrievePer,
    }),
    algorithmVersion: product.version,
    models,
    options,
    upstream,
    variables: [...variables, flagsVariable([...new Set(flags)])],
    picture: product.picture(bandsNm, options),
  };
}

/** A product of the atmosphere alone. Its key lacks only the days' inputs. */
export function describeFromAir(
  product: AirProduct,
  { period, recipe }: Pick<Plan, 'period' | 'recipe'>,
): Omit<Output, 'folder'> {
  const variables = product.variables('maps').map((variable): MapVariable => {
    const { attributes, ...rest } = mapVariable(variable, 'flags');
    return { ...rest, attributes: { ...attributes, cell_methods: 'time: mean' } };
  });
  return {
    product: product.name,
    title: product.title,
    reference: product.reference,
    key: keyOf({ product: product.name, period, tiling: recipe.tiling }),
    algorithmVersion: product.version,
    models: {},
    options: {},
    variables: [...variables, flagsVariable(AIR_FLAGS)],
    picture: product.picture,
  };
}

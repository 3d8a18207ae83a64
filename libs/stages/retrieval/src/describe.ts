import {
  findProduct,
  modelsBehind,
  REFLECTANCE,
  withNeeds,
  type Wanted,
} from '@nearblue/catalogue';
import { mapVariable } from '@nearblue/composite';
import type { MapVariable, Output, Settings } from '@nearblue/jobs';
import { loadShippedModel, type ModelSource } from '@nearblue/models';
import {
  COMMON_FLAGS,
  FLAGS,
  type FlagName,
  type Product,
  type ProductOptions,
} from '@nearblue/product';
import { bandWavelengthNm, retrievalBands } from '@nearblue/sensors';
import { keyOf } from '@nearblue/store';

function flagsVariable({ flagNotes = {} }: Product): MapVariable {
  const names = [...new Set([...COMMON_FLAGS, ...(Object.keys(flagNotes) as FlagName[])])];
  return {
    name: 'flags',
    type: 'uint8',
    fill: FLAGS.no_observation,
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

/** The retrieved ones among some products, each with the choices that it takes. */
export const wantedOf = (products: readonly string[], choices: Choices) =>
  Object.fromEntries(
    products
      .filter((name) => name !== REFLECTANCE)
      .map((name) => [name, optionsFor(findProduct(name), choices)]),
  );

/** The ids of the networks behind some products, by name. */
export async function modelIds(
  wanted: Wanted,
  sensor: string,
  source: ModelSource = loadShippedModel,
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
  source?: ModelSource,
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
  const algorithms = chain.map(({ name, version }) => [name, version]);
  return {
    product: product.name,
    title: product.title,
    reference: product.reference,
    key: keyOf({
      composite: composite.key,
      algorithms,
      models,
      options,
      per: settings.retrievePer,
    }),
    algorithmVersion: product.version,
    models,
    options,
    variables: [...variables, flagsVariable(product)],
    picture: product.picture(bandsNm, options),
  };
}

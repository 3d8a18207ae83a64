// Which products and variables to make, and of which sensor.
import { InputError } from '@nearblue/core/errors';
import type { Subject } from '@nearblue/jobs';
import {
  reads,
  readsGranules,
  PRODUCT_NAMES,
  RADIANCE_NAMES,
  REFLECTANCE,
} from '@nearblue/products';
import { ATMOSPHERE, findInstrument, SENSOR_IDS } from '@nearblue/sensors';
import type { Flags } from '../schemas';
import { MAP_PRODUCTS } from '../schemas/defaults';
import { spectrometerOf } from './radiances';
import { chooseAll, listOf, required } from './values';

const RESERVED_NAMES = ['time', 'time_bnds', 'lat', 'lon', 'crs', 'nobs', 'nscenes'];

const isFromRadiances = (name: string) => reads([name], 'radiances');

export function mapProductsOf(text: string): string[] {
  const products = chooseAll('product', text, PRODUCT_NAMES);
  if (products.length === 0)
    throw new InputError(`--products is empty. Choose from ${PRODUCT_NAMES.join(', ')}.`);
  return products;
}

/** Those that a table gives. */
export function productsOf(text: string): string[] {
  const products = mapProductsOf(text);
  const name = products.find(isFromRadiances);
  if (!name) return products;
  throw new InputError(
    `${name} is made from orbits, and not from a table. Use "nearblue reprocess --products ${name}", with --insitu to validate it.`,
  );
}

/** One that is no sensor of ocean colour gives nothing but the products of radiances. */
const isSpectrometerAlone = (sensor: string | undefined) =>
  sensor !== undefined && sensor !== ATMOSPHERE && !SENSOR_IDS.includes(findInstrument(sensor).id);

export function sensorFor({ sensor }: Flags, subjects: readonly Subject[]): string {
  const ofRadiances = subjects.filter(({ products }) => reads(products, 'radiances'));
  const ofGranules = subjects.filter(readsGranules);
  if (isSpectrometerAlone(sensor) && ofRadiances.length < subjects.length)
    throw new InputError(
      `${String(sensor)} gives only ${RADIANCE_NAMES.join(', ')}. For anything else, give --sensor ${SENSOR_IDS.join(', ')}.`,
    );
  if (ofRadiances.length > 0) return spectrometerOf(sensor);
  if (ofGranules.length === 0 && (sensor ?? ATMOSPHERE) === ATMOSPHERE) return ATMOSPHERE;
  return findInstrument(required(sensor, '--sensor', 'modis-aqua')).id;
}

/** What `--products` is when left out. */
export function standardProducts({ sensor, variables }: Flags): string {
  const standard = isSpectrometerAlone(sensor) ? RADIANCE_NAMES.join() : MAP_PRODUCTS;
  return listOf(variables).length > 0 ? '' : standard;
}

/** The names of the products and variables. */
export const madeFor = (subjects: readonly Subject[]) =>
  subjects.flatMap(({ products, variable }) => variable ?? products);

export function subjectsOf(options: Flags): Subject[] {
  const variables = listOf(options.variables);
  const unusable = variables.find(
    (name) => !/^[A-Za-z]\w{0,63}$/.test(name) || RESERVED_NAMES.includes(name),
  );
  if (unusable)
    throw new InputError(
      `--variables ${unusable}: that is not a quantity to composite. Give a name such as chlor_a.`,
    );
  const standard = standardProducts(options);
  const named =
    variables.length > 0 && listOf(options.products).length === 0
      ? []
      : mapProductsOf(options.products ?? standard);
  const products = named.filter((name) => !isFromRadiances(name));
  const optional = variables.length > 0 && products.join() === REFLECTANCE;
  return [
    ...(products.length > 0 ? [{ products, optional }] : []),
    ...variables.map((variable) => ({ products: [], variable })),
    ...named.filter(isFromRadiances).map((name) => ({ products: [name] })),
  ];
}

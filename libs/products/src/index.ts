import { albedo } from './albedo';
import { attenuation } from './attenuation';
import { cdom, cdomModel } from './cdom';
import { chlorophyll } from './chlorophyll';
import { choose } from '@nearblue/core/errors';
import type { Learner, Trainable } from '@nearblue/models/learning';
import type { Slot } from '@nearblue/models';
import type {
  AirProduct,
  Derived,
  Product,
  ProductOptions,
  RadianceProduct,
} from '@nearblue/product';
import { productivity, seaTemperature } from './productivity';
import { findSensor } from '@nearblue/sensors';
import { toaColour } from './toa-colour';
import { uvExposure } from './uv-exposure';
import { uvIrradiance } from './uv-irradiance';
import { uvModel, uvReflectance } from './uv-reflectance';

export * from './defaults';

/** The composite itself, from which all the others are retrieved. */
export const REFLECTANCE = 'reflectance';

/** What it holds beside its bands. */
export const DERIVED: readonly Derived[] = [chlorophyll];

/** Every product of spectra, each after the ones it needs. */
export const RETRIEVED: readonly Product[] = [
  uvReflectance,
  attenuation,
  cdom,
  albedo,
  uvExposure,
  productivity,
];

/** The products of the atmosphere alone, and then the steps of that kind that only serve others. */
export const FROM_AIR: readonly AirProduct[] = [uvIrradiance];
const AIR_STEPS = [...FROM_AIR, seaTemperature];

export const PRODUCT_NAMES = [REFLECTANCE, ...[...RETRIEVED, ...FROM_AIR].map(({ name }) => name)];

/** The models that they use. */
const MODELS: readonly Trainable[] = [uvModel, cdomModel];

export const MODEL_NAMES = MODELS.map(({ name }) => name);

/** The products of top-of-atmosphere spectra. Each is made apart from all the above, by a model of its own name. */
export const FROM_RADIANCES: readonly RadianceProduct[] = [toaColour];
export const RADIANCE_NAMES = FROM_RADIANCES.map(({ name }) => name);
export const ALL_MODEL_NAMES = [...MODEL_NAMES, ...RADIANCE_NAMES];

export const isFromRadiances = (name: string) => RADIANCE_NAMES.includes(name);

export const findRadianceProduct = (name: string) =>
  FROM_RADIANCES[RADIANCE_NAMES.indexOf(choose('product of radiances', name, RADIANCE_NAMES))];

export function findLearner({ name, sensor }: Slot): Learner {
  const model = MODELS[MODEL_NAMES.indexOf(choose('model', name, MODEL_NAMES))];
  return model.forSensor(findSensor(sensor));
}

export function findProduct(name: string): Product {
  const names = RETRIEVED.map((product) => product.name);
  return RETRIEVED[names.indexOf(choose('retrieved product', name, names))];
}

/** Retrieved products by name, with their options. */
export type Wanted = Readonly<Record<string, ProductOptions | undefined>>;

/** The wanted products and all that they need, in an order in which they can be computed. */
export function withNeeds(wanted: Wanted): Product[] {
  const reach = (name: string): string[] => [
    name,
    ...(findProduct(name).uses(wanted[name] ?? {}).products ?? []).flatMap(reach),
  ];
  const all = Object.keys(wanted).flatMap(reach);
  return RETRIEVED.filter(({ name }) => all.includes(name));
}

/** The names of the models behind them. */
export const modelsBehind = (wanted: Wanted) =>
  withNeeds(wanted).flatMap((product) => product.uses(wanted[product.name] ?? {}).models ?? []);

/** The derived variables behind them. */
export function derivedBehind(wanted: Wanted): Derived[] {
  const names = withNeeds(wanted).flatMap(
    (product) => product.uses(wanted[product.name] ?? {}).derived ?? [],
  );
  return DERIVED.filter(({ name }) => names.includes(name));
}

export const isFromAir = (name: string) => FROM_AIR.some((product) => product.name === name);

export function findAirProduct(name: string): AirProduct {
  const names = AIR_STEPS.map((product) => product.name);
  return AIR_STEPS[names.indexOf(choose('product of the atmosphere', name, names))];
}

/** The products of the atmosphere that some products are, or need. */
export function airBehind(names: readonly string[]): AirProduct[] {
  const retrieved = RETRIEVED.filter(({ name }) => names.includes(name));
  const chain = withNeeds(Object.fromEntries(retrieved.map(({ name }) => [name, {}])));
  const needed = [...names, ...chain.flatMap((product) => product.uses({}).air ?? [])];
  return AIR_STEPS.filter(({ name }) => needed.includes(name));
}

/** Those that a spectrum alone gives. */
export const SPECTRAL_NAMES = PRODUCT_NAMES.filter((name) => airBehind([name]).length === 0);

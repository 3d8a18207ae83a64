import { attenuation } from '@nearblue/attenuation';
import { choose } from '@nearblue/errors';
import type { Learner, Trainable } from '@nearblue/learning';
import type { Slot } from '@nearblue/models';
import type { Product } from '@nearblue/product';
import { findSensor } from '@nearblue/sensors';
import { uvModel, uvReflectance } from '@nearblue/uv-reflectance';

/** The composite itself, from which all the others are retrieved. */
export const REFLECTANCE = 'reflectance';

/** Every retrieved product, each after the ones it needs. */
export const RETRIEVED: readonly Product[] = [uvReflectance, attenuation];

export const PRODUCT_NAMES = [REFLECTANCE, ...RETRIEVED.map(({ name }) => name)];

/** The models that they use. */
const MODELS: readonly Trainable[] = [uvModel];

export const MODEL_NAMES = MODELS.map(({ name }) => name);

export function findLearner({ name, sensor }: Slot): Learner {
  const model = MODELS[MODEL_NAMES.indexOf(choose('model', name, MODEL_NAMES))];
  return model.forSensor(findSensor(sensor));
}

export function findProduct(name: string): Product {
  const names = RETRIEVED.map((product) => product.name);
  return RETRIEVED[names.indexOf(choose('retrieved product', name, names))];
}

/** The named products and all that they need, in an order in which they can be computed. */
export function withNeeds(names: readonly string[]): Product[] {
  const all = names.map(findProduct).flatMap((product) => [product, ...withNeeds(product.needs)]);
  return RETRIEVED.filter((product) => all.includes(product));
}

import { withNeeds, type Wanted } from '@nearblue/products';
import { loadShippedModel, type Model, type ModelSource } from '@nearblue/models';
import type { Retrieved, Spectra } from '@nearblue/product';

/** Runs the named products and those they need, each once, on packed spectra. `fromAir` is at the same places. */
export async function retrieveProducts(
  sensor: string,
  spectra: Spectra,
  wanted: Wanted,
  source: ModelSource = loadShippedModel,
  fromAir: Readonly<Record<string, Retrieved>> = {},
): Promise<Record<string, Retrieved>> {
  const results: Record<string, Retrieved> = {};
  for (const product of withNeeds(wanted)) {
    const options = wanted[product.name] ?? {};
    const models: Record<string, Model> = {};
    for (const name of product.uses(options).models ?? [])
      models[name] = await source(name, sensor);
    results[product.name] = await product.retrieve({
      sensor,
      spectra,
      models,
      upstream: { ...fromAir, ...results },
      options,
    });
  }
  return results;
}

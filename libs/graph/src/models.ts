// Which models are in use.
import { StalePlanError } from '@nearblue/core/errors';
import { once } from '@nearblue/download';
import { sensorName, type Output } from '@nearblue/jobs';
import { currentEntry, promotedEntry } from '@nearblue/models';
import { isRadianceModel } from '@nearblue/products';
import type { Store } from '@nearblue/store';

export type ModelInUse = (name: string, sensor: string) => Promise<string | undefined>;

export function modelsInUse(store: Store): ModelInUse {
  const inSlot = once(async (slot: string) => {
    const [name, sensor] = slot.split('/');
    const entry = await (isRadianceModel(name) ? promotedEntry : currentEntry)(store, {
      name,
      sensor,
    });
    return entry?.card.id;
  });
  return (name, sensor) => inSlot(`${name}/${sensor}`);
}

/** A map whose model was replaced or rolled back while it was built is planned again. */
export async function checkModels(
  store: Store,
  output: Pick<Output, 'models' | 'sensor'>,
): Promise<void> {
  const inUse = modelsInUse(store);
  for (const [name, id] of Object.entries(output.models))
    if ((await inUse(name, sensorName(output))) !== id)
      throw new StalePlanError(`The ${name} model ${id} is no longer in use`);
}

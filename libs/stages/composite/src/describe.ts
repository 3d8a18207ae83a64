import type { Quantity } from '@nearblue/satellite/granules';
import type { Batch, MapVariable, Recipe, Scene } from '@nearblue/jobs';
import { batchOf } from '@nearblue/core/periods';
import { RRS_STANDARD_NAME } from '@nearblue/product';
import { bandWavelengthNm, isBand } from '@nearblue/sensors';
import { keyOf } from '@nearblue/store';
import { sceneIdentity } from './stored-sums';

/** Raise it with any change to the sums or to the composite, so that stored ones are rebuilt. */
export const COMPOSITE_VERSION = 1;

/** Groups scenes by their first day. A batch's key is its scenes, so periods share their batches. */
export function intoBatches(recipe: Recipe, scenes: readonly Scene[], daily: boolean): Batch[] {
  const groups = new Map<number, Scene[]>();
  for (const scene of scenes) {
    const first = daily ? scene.days.first : batchOf(scene.days.first).first;
    const group = groups.get(first) ?? [];
    groups.set(first, group);
    group.push(scene);
  }
  return [...groups].map(([first, members]) => ({
    key: keyOf({ recipe, scenes: members.map(sceneIdentity) }),
    days: { first, last: Math.max(...members.map(({ days }) => days.last)) },
    recipe,
    scenes: members,
  }));
}

function meanAndSdVariables(
  name: string,
  { units, longName = name }: Quantity = {},
): MapVariable[] {
  const band = isBand(name);
  const what = band ? `Remote sensing reflectance at ${bandWavelengthNm(name)} nm` : longName;
  const unit = band ? 'sr-1' : units;
  const shared: MapVariable['attributes'] = unit ? { units: unit } : {};
  const mean = {
    long_name: what,
    ...shared,
    cell_methods: 'time: mean',
    ancillary_variables: `${name}_sd nobs nscenes`,
  };
  return [
    {
      name,
      type: 'float32',
      attributes: band ? { ...mean, standard_name: RRS_STANDARD_NAME } : mean,
    },
    {
      name: `${name}_sd`,
      type: 'float32',
      attributes: {
        long_name: `${what}, standard deviation`,
        ...shared,
        cell_methods: 'time: standard_deviation',
      },
    },
  ];
}

/** The arrays of a composite. */
export function compositeVariables(
  { variables, level }: Recipe,
  quantities: Partial<Record<string, Quantity>>,
): MapVariable[] {
  const [observations, scenes] =
    level === 'l3m' ? ['mapped cells', 'mapped days or spans'] : ['Level-2 pixels', 'granules'];
  const count = (name: string, what: string): MapVariable => ({
    name,
    type: 'int32',
    fill: 0,
    attributes: { long_name: `Number of ${what} in the mean`, units: '1' },
  });
  return [
    ...variables.flatMap((name) => meanAndSdVariables(name, quantities[name])),
    count('nobs', observations),
    count('nscenes', scenes),
  ];
}

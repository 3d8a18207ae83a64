// What a map from radiances holds.
import { flagsVariable, mapVariable, type MapVariable } from '@nearblue/jobs';
import type { Variable } from '@nearblue/product';

export const SOURCES = { empty: 0, standard_retrieval: 1, from_radiances: 2 } as const;

/** A target's values from the radiances alone. */
export const aloneName = ({ name }: Variable) => `${name}_toa`;

export const variablesOf = (targets: readonly Variable[]): MapVariable[] => [
  ...targets.map((target) => mapVariable(target, 'source flags')),
  ...targets.map((target) =>
    mapVariable(
      {
        ...target,
        name: aloneName(target),
        longName: `${target.longName}, from the radiances alone`,
      },
      'ndays flags',
    ),
  ),
  {
    name: 'source',
    type: 'uint8',
    fill: SOURCES.empty,
    attributes: {
      long_name: "Where a cell's values are from",
      flag_values: Object.values(SOURCES),
      flag_meanings: Object.keys(SOURCES).join(' '),
    },
  },
  {
    name: 'ndays',
    type: 'int32',
    fill: 0,
    attributes: { long_name: 'Number of days with a value from the radiances', units: '1' },
  },
  flagsVariable(['no_observation', 'non_physical', 'outside_training_range']),
];

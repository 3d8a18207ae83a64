import { FLAGS, type FlagName, type Variable } from '@nearblue/product';

export type AttributeValue = string | number | number[];

/** An array with the dimensions (time, lat, lon). */
export interface MapVariable {
  name: string;
  type: 'float32' | 'int32' | 'uint8' | 'uint16';
  /** What an empty cell holds, where that is not NaN. */
  fill?: number;
  attributes: Record<string, AttributeValue>;
}

export const mapVariable = (
  { name, longName, units, standardName }: Variable,
  ancillary: string,
): MapVariable => ({
  name,
  type: 'float32',
  attributes: {
    long_name: longName,
    units,
    ...(standardName && { standard_name: standardName }),
    ancillary_variables: ancillary,
  },
});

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

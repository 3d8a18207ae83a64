import type { ColumnFinder } from './values';

interface Named {
  /** `gTable` is the flag `--g-table`, and the same in the settings file. */
  name: string;
  help: string;
}

export interface NumberSetting extends Named {
  kind: 'number';
  units: string;
  least: number;
  most: number;
  /** What it is when left out. */
  standard?: number;
}

/** Some numbers, which are kept in rising order. */
export interface NumbersSetting extends Omit<NumberSetting, 'kind' | 'standard'> {
  kind: 'numbers';
  mostCount: number;
  standard: number[];
}

/** Only the commands for tables take it. */
interface SwitchSetting extends Named {
  kind: 'switch';
}

/** A user's file of numbers. Only the commands for tables take it. */
export interface TableSetting extends Named {
  kind: 'table';
  /** It throws a `BadFileError` where the file will not do. */
  read(column: ColumnFinder): object;
}

/** One of a product's own settings. Its flag, help and checks follow from this. */
export type Setting = NumberSetting | NumbersSetting | SwitchSetting | TableSetting;

/** Settings by name. */
export type Chosen = Readonly<Partial<Record<string, number | boolean | object>>>;

import type { ChunkedDataset } from './chunk-index';

export type NumericArray =
  | Int8Array
  | Uint8Array
  | Int16Array
  | Uint16Array
  | Int32Array
  | Uint32Array
  | Float32Array
  | Float64Array;

export type Attribute = string | number[];

/** A box within a variable: where it starts and how long it is, in each dimension. */
export interface Region {
  start: readonly number[];
  count: readonly number[];
}

/** A region as its inflated chunks hold it: the first byte of every value, then every second byte, and so on. */
export interface ShuffledRegion {
  elementBytes: number;
  /** Room for some values of the variable's type. */
  allocate(count: number): NumericArray;
  /** Visits each run of values, with its place in its chunk and in the region. A chunk is inflated when first asked for. */
  forEachRun(visit: (chunk: () => Buffer, from: number, to: number, length: number) => void): void;
}

export interface Attributes {
  /** Text, or numbers. Names match in any letter case. */
  attribute(name: string): Attribute | undefined;
}

export interface NetcdfVariable extends Attributes {
  path: string;
  shape: readonly number[];
  /** For a view, the variable as the file stores it. */
  whole?: NetcdfVariable;
  /** The shape of the pieces that are compressed together, if it is stored so. */
  chunks?: readonly number[];
  /** Where those pieces lie, if the tuned path can read them. It holds after the file is closed. */
  locate?(): ChunkedDataset | undefined;
  /** The names of its dimensions, where the file gives them. */
  dimensions(): (string | undefined)[];
  /** The members of a compound type. A plain variable has none. */
  members: readonly string[];
  /** Stored values, without scaling. */
  read(region?: Region): NumericArray;
  /** Nothing, unless all the region's chunks are stored shuffled. */
  shuffled?(region: Region): ShuffledRegion | undefined;
  /** Each member of a compound variable, as a column. */
  readColumns(region?: Region): Record<string, Float64Array>;
}

export interface NetcdfFile extends Attributes {
  /** The names of the variables in a group; none if the group is absent. The root is `''`. */
  list(group: string): string[];
  variable(path: string): NetcdfVariable | undefined;
  /** The attributes of a group below the root. */
  group(path: string): Attributes | undefined;
  close(): void;
}

export const product = (lengths: readonly number[]) => lengths.reduce((a, b) => a * b, 1);

export const wholeOf = (shape: readonly number[]): Region => ({
  start: shape.map(() => 0),
  count: shape,
});

export function textOf(owner: Attributes, name: string): string | undefined {
  const value = owner.attribute(name);
  return typeof value === 'string' ? value.trim() : undefined;
}

export function numbersOf(owner: Attributes, name: string): number[] {
  const value = owner.attribute(name);
  return Array.isArray(value) ? value : [];
}

/** NetCDF-4 stores a dimension without coordinates as a placeholder variable. */
export const isPlaceholder = (variable: NetcdfVariable) =>
  textOf(variable, 'NAME')?.startsWith('This is a netCDF dimension') ?? false;

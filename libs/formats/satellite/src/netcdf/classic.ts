import { readFileSync, statSync } from 'node:fs';
import { BadFileError } from '@nearblue/core/errors';
import { NetCDFReader, type Attribute as ClassicAttribute, type Variable } from 'netcdfjs';
import { forEachSharedRun } from './boxes';
import { damaged, truncated } from './signature';
import {
  product,
  wholeOf,
  type Attribute,
  type NetcdfFile,
  type NetcdfVariable,
  type Region,
} from './types';

/** A classic file is uncompressed, and is held in memory whole. */
const MAX_CLASSIC_BYTES = 2 ** 28;

const ARRAYS = {
  byte: Int8Array,
  char: Uint8Array,
  short: Int16Array,
  int: Int32Array,
  float: Float32Array,
  double: Float64Array,
};
const SWAPS = { 2: 'swap16', 4: 'swap32', 8: 'swap64' } as const;

function attributesOf(
  attributes: readonly ClassicAttribute[],
): (name: string) => Attribute | undefined {
  return (name) => {
    const found = attributes.find(
      (attribute) => attribute.name.toLowerCase() === name.toLowerCase(),
    );
    if (typeof found?.value !== 'number' && !Array.isArray(found?.value)) return found?.value;
    const values = [found.value].flat().map(Number);
    return found.type === 'byte' ? Array.from(Int8Array.from(values)) : values;
  };
}

function variableOf(bytes: Buffer, reader: NetCDFReader, variable: Variable): NetcdfVariable {
  const { length: records, recordStep = 0 } = reader.recordDimension;
  const shape = variable.dimensions.map((id) => reader.dimensions[id].size || records);
  const Values = ARRAYS[variable.type as keyof typeof ARRAYS];
  const size = Values.BYTES_PER_ELEMENT;
  const perRecord = product(variable.record ? shape.slice(1) : shape);
  // Records of different variables are interleaved, so an element's place depends on its record.
  const placeOf = (element: number) =>
    variable.offset + Math.floor(element / perRecord) * recordStep + (element % perRecord) * size;
  const end = placeOf(product(shape) - 1) + size;
  if (end > bytes.length) throw truncated(bytes.length);

  const read = (region: Region = wholeOf(shape)) => {
    const buffer = new ArrayBuffer(product(region.count) * size);
    const out = Buffer.from(buffer);
    forEachSharedRun(wholeOf(shape), region, (from, to, length) => {
      const step = Math.min(length, perRecord);
      for (let i = 0; i < length; i += step) {
        bytes.copy(out, (to + i) * size, placeOf(from + i), placeOf(from + i) + step * size);
      }
    });
    if (size === 2 || size === 4 || size === 8) out[SWAPS[size]]();
    return new Values(buffer);
  };
  return {
    path: variable.name,
    shape,
    members: [],
    attribute: attributesOf(variable.attributes),
    dimensions: () => variable.dimensions.map((id) => reader.dimensions[id].name),
    read,
    readColumns: () => ({}),
  };
}

export function openClassic(path: string): NetcdfFile {
  if (statSync(path).size > MAX_CLASSIC_BYTES) {
    throw new BadFileError(
      'a NetCDF-3 file over the limit of 256 MiB. Convert it with "nccopy -k nc4 -d 4".',
    );
  }
  const bytes = readFileSync(path);
  let reader: NetCDFReader;
  try {
    reader = new NetCDFReader(bytes);
  } catch {
    throw damaged('its NetCDF-3 header cannot be read');
  }
  const variables = new Map(
    reader.variables.map((variable) => [variable.name, variableOf(bytes, reader, variable)]),
  );
  return {
    attribute: attributesOf(reader.globalAttributes),
    list: (group) => (group === '' ? [...variables.keys()] : []),
    variable: (name) => variables.get(name),
    group: () => undefined,
    close: () => undefined,
  };
}

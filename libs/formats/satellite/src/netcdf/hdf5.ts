import { closeSync, fstatSync, openSync } from 'node:fs';
import { BadFileError } from '@nearblue/core/errors';
import type { Dataset, Metadata } from 'h5wasm/node';
import { readChunkIndex, type ChunkedDataset } from './chunk-index';
import { readChunked, shuffledRuns } from './chunk-reader';
import { brokenIndex } from './chunk-tree';
import { dimensionNamer } from './dimensions';
import {
  addressOf,
  asNumbers,
  memberOf,
  attributesOf,
  inStructure,
  loadH5wasm,
  readWithH5wasm,
  type H5wasm,
} from './h5wasm';
import type { RawFile } from './raw-file';
import { damaged } from './signature';
import { product, wholeOf, type NetcdfFile, type NetcdfVariable, type Region } from './types';

/**
 * `auto` takes the tuned path where a variable's layout allows, and h5wasm elsewhere. The other
 * two are for comparing the paths: `tuned` refuses a chunked variable that it cannot read.
 */
export type ReadPath = 'auto' | 'tuned' | 'h5wasm';

const MAX_READ_BYTES = 2 ** 30;
/** Each costs time and memory, even if it was never written. */
const MAX_UNSTORED_CHUNKS = 2 ** 16;

const isLittleEndian = (type: Metadata): boolean =>
  type.compound_type?.members.every(isLittleEndian) ?? (type.littleEndian || type.size === 1);

function swapBytes(buffer: ArrayBuffer, size: number): ArrayBuffer {
  const bytes = Buffer.from(buffer);
  if (size === 2) bytes.swap16();
  if (size === 4) bytes.swap32();
  if (size === 8) bytes.swap64();
  return buffer;
}

function locateChunks(raw: RawFile, dataset: Dataset): ChunkedDataset | undefined {
  const { metadata, path: name } = dataset;
  const { chunks: chunkShape, size: elementBytes } = metadata;
  if (!chunkShape) return undefined;
  const header = inStructure(() => ({
    address: addressOf(dataset),
    filters: dataset.filters.map(({ id }) => id),
  }));
  try {
    const shape = metadata.shape ?? [];
    const index = readChunkIndex(raw, { ...header, shape, chunkShape, elementBytes });
    return index && { name, index, chunkShape, elementBytes };
  } catch (error) {
    // Garbled lengths and offsets lead outside the bytes that were read.
    throw error instanceof RangeError ? brokenIndex() : error;
  }
}

function toColumns(
  records: ArrayBuffer,
  { size, compound_type }: Metadata,
): Record<string, Float64Array> {
  const bytes = new Uint8Array(records);
  const count = bytes.length / size;
  const columns = (compound_type?.members ?? []).map((member) => {
    const column = new Uint8Array(count * member.size);
    for (let i = 0, to = 0; i < count; i++) {
      for (let byte = 0; byte < member.size; byte++)
        column[to++] = bytes[i * size + member.offset + byte];
    }
    return [member.name, new Float64Array(asNumbers(column.buffer, member, member.name))] as const;
  });
  return Object.fromEntries(columns);
}

function variableOf(
  h5: H5wasm,
  raw: RawFile,
  dataset: Dataset,
  readPath: ReadPath,
  nameDimensions: (dataset: Dataset) => (string | undefined)[],
): NetcdfVariable {
  const { path } = dataset;
  const metadata = inStructure(() => dataset.metadata);
  const shape = metadata.shape ?? [];
  let dimensions: (string | undefined)[] | undefined;
  let located: { chunked?: ChunkedDataset } | undefined;
  const indexed = () =>
    (located ??= { chunked: readPath === 'h5wasm' ? undefined : locateChunks(raw, dataset) })
      .chunked;
  const locate = () => (isLittleEndian(metadata) ? indexed() : undefined);
  const requireRoom = (region: Region) => {
    if (
      Math.max(product(region.count), product(metadata.chunks ?? [])) * metadata.size >
      MAX_READ_BYTES
    ) {
      throw new BadFileError(
        `its variable ${path} needs over 1 GiB at once. Rechunk it with "nccopy -c".`,
      );
    }
    // A header with no checksum can give any shape. A stored chunk takes over 8 bytes of its file.
    const chunks = metadata.chunks?.map((length, d) => Math.ceil(region.count[d] / length)) ?? [];
    if (product(chunks) > raw.size / 8 + MAX_UNSTORED_CHUNKS)
      throw damaged(`${path} has far more chunks than the file can hold`);
  };
  const readBytes = (region: Region) => {
    requireRoom(region);
    if (product(region.count) === 0) return new ArrayBuffer(0);
    const chunked = indexed();
    if (chunked && isLittleEndian(metadata)) return readChunked(raw, chunked, region);
    if (chunked && !metadata.compound_type)
      return swapBytes(readChunked(raw, chunked, region), metadata.size);
    if (readPath === 'tuned' && metadata.chunks)
      throw new Error(`The tuned path cannot read ${path}`);
    return readWithH5wasm(h5, dataset, region);
  };
  return {
    path,
    shape,
    chunks: metadata.chunks ?? undefined,
    locate,
    members: metadata.compound_type?.members.map(({ name }) => name) ?? [],
    attribute: attributesOf(h5, raw, dataset),
    dimensions() {
      dimensions ??= nameDimensions(dataset);
      return shape.map((_, d) => dimensions?.[d]);
    },
    read: (region = wholeOf(shape)) => asNumbers(readBytes(region), metadata, path),
    shuffled(region) {
      requireRoom(region);
      const chunked = locate();
      const forEachRun = chunked && shuffledRuns(raw, chunked, region);
      const allocate = (count: number) =>
        asNumbers(new ArrayBuffer(count * metadata.size), metadata, path);
      return forEachRun && { elementBytes: metadata.size, allocate, forEachRun };
    },
    readColumns: (region = wholeOf(shape)) => toColumns(readBytes(region), metadata),
  };
}

export async function openHdf5(path: string, readPath: ReadPath): Promise<NetcdfFile> {
  const h5 = await loadH5wasm();
  const descriptor = openSync(path, 'r');
  const file = new h5.File(path, 'r');
  if (file.file_id < 0n) {
    closeSync(descriptor);
    throw damaged('its HDF5 header cannot be read');
  }
  const raw = { descriptor, size: fstatSync(descriptor).size };
  const variables = new Map<string, NetcdfVariable | undefined>();
  const find = (name: string) =>
    name
      .split('/')
      .reduce<ReturnType<typeof file.get>>(
        (parent, part) => (parent instanceof h5.Group ? memberOf(parent, part) : null),
        file,
      );
  const lists = new Map<string, [string, Dataset][]>();
  const datasetsIn = (name: string) => {
    const known = lists.get(name);
    if (known) return known;
    const group = name === '' ? file : find(name);
    const datasets =
      group instanceof h5.Group
        ? inStructure(() => group.keys()).flatMap((key): [string, Dataset][] => {
            const member = memberOf(group, key);
            return member instanceof h5.Dataset ? [[key, member]] : [];
          })
        : [];
    lists.set(name, datasets);
    return datasets;
  };
  const nameDimensions = dimensionNamer(h5, raw, datasetsIn);
  return {
    attribute: attributesOf(h5, raw, file),
    list: (group) => datasetsIn(group).map(([name]) => name),
    variable(name) {
      if (!variables.has(name)) {
        const found = find(name);
        variables.set(
          name,
          found instanceof h5.Dataset
            ? variableOf(h5, raw, found, readPath, nameDimensions)
            : undefined,
        );
      }
      return variables.get(name);
    },
    group(name) {
      const found = find(name);
      return found instanceof h5.Group ? { attribute: attributesOf(h5, raw, found) } : undefined;
    },
    close() {
      closeSync(descriptor);
      file.close();
    },
  };
}

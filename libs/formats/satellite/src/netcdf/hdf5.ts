import { closeSync, fstatSync, openSync } from 'node:fs';
import { BadFileError } from '@nearblue/core/errors';
import type { Dataset, Metadata } from 'h5wasm/node';
import { readChunkIndex, type ChunkedDataset, type RawFile } from './chunk-index';
import { readChunked, shuffledRuns } from './chunk-reader';
import { addressOf, dimensionNamer } from './dimensions';
import {
  asNumbers,
  attributesOf,
  inStructure,
  loadH5wasm,
  readWithH5wasm,
  type H5wasm,
} from './h5wasm';
import { damaged } from './signature';
import { product, wholeOf, type NetcdfFile, type NetcdfVariable, type Region } from './types';

/**
 * `auto` takes the tuned path where a variable's layout allows, and h5wasm elsewhere. The other
 * two are for comparing the paths: `tuned` refuses a chunked variable that it cannot read.
 */
export type ReadPath = 'auto' | 'tuned' | 'h5wasm';

const MAX_READ_BYTES = 2 ** 30;

const isLittleEndian = (type: Metadata): boolean =>
  type.compound_type?.members.every(isLittleEndian) ?? (type.littleEndian || type.size === 1);

function locateChunks(raw: RawFile, dataset: Dataset): ChunkedDataset | undefined {
  const { metadata } = dataset;
  if (!metadata.chunks || !isLittleEndian(metadata)) return undefined;
  const address = addressOf(dataset);
  let index;
  try {
    index = readChunkIndex(
      raw,
      address,
      dataset.filters.map(({ id }) => id),
    );
  } catch (error) {
    // Garbled lengths and offsets lead outside the bytes that were read.
    throw error instanceof RangeError ? damaged('its index of chunks is broken') : error;
  }
  return (
    index && { name: dataset.path, index, chunkShape: metadata.chunks, elementBytes: metadata.size }
  );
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
  const locate = () =>
    (located ??= { chunked: readPath === 'h5wasm' ? undefined : locateChunks(raw, dataset) })
      .chunked;
  const requireRoom = (region: Region) => {
    if (
      Math.max(product(region.count), product(metadata.chunks ?? [])) * metadata.size >
      MAX_READ_BYTES
    ) {
      throw new BadFileError(
        `its variable ${path} needs over 1 GiB at once. Rechunk it with "nccopy -c".`,
      );
    }
  };
  const readBytes = (region: Region) => {
    requireRoom(region);
    if (product(region.count) === 0) return new ArrayBuffer(0);
    const chunked = locate();
    if (chunked) return readChunked(raw, chunked, region);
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
    attribute: attributesOf(dataset, h5),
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
        (parent, part) => (parent instanceof h5.Group ? parent.get(part) : null),
        file,
      );
  const lists = new Map<string, [string, Dataset][]>();
  const datasetsIn = (name: string) => {
    const known = lists.get(name);
    if (known) return known;
    const group = name === '' ? file : find(name);
    const datasets = inStructure(() =>
      group instanceof h5.Group
        ? group.keys().flatMap((key): [string, Dataset][] => {
            const member = group.get(key);
            return member instanceof h5.Dataset ? [[key, member]] : [];
          })
        : [],
    );
    lists.set(name, datasets);
    return datasets;
  };
  const nameDimensions = dimensionNamer(h5, datasetsIn);
  return {
    attribute: attributesOf(file, h5),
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
      return found instanceof h5.Group ? { attribute: attributesOf(found, h5) } : undefined;
    },
    close() {
      closeSync(descriptor);
      file.close();
    },
  };
}

import { attachDimensions, createNetcdf, setAttributes } from '@nearblue/satellite/netcdf';

type Values = Uint8Array | Uint16Array | Int16Array | Int32Array | Float32Array | Float64Array;
export type Attributes = Record<string, string | Values>;

export interface VariableToWrite {
  /** With its group, such as `geophysical_data/Rrs_443`. A root variable named for its dimension is a coordinate. */
  path: string;
  dimensions: string[];
  data: Values;
  chunks?: number[];
  /** False for noise, which deflating only slows. */
  deflate?: boolean;
  attributes?: Attributes;
}

export interface FileToWrite {
  attributes: Attributes;
  /** One that belongs to a group is named with it. */
  dimensions: Record<string, number>;
  variables: VariableToWrite[];
}

const groupsAbove = (path: string) =>
  Array.from(path.matchAll(/\//g), ({ index }) => path.slice(0, index));

/** Writes NetCDF-4: HDF5 with a dimension scale for each dimension. Chunked variables are deflated. */
export async function writeNetcdf(
  path: string,
  { attributes, dimensions, variables }: FileToWrite,
): Promise<void> {
  const file = await createNetcdf(path);
  try {
    setAttributes(file, attributes);
    for (const group of new Set(variables.flatMap((variable) => groupsAbove(variable.path))))
      file.create_group(group, true);
    const datasets = variables.map(
      ({ path: name, dimensions: names, data, chunks, deflate = true, attributes: own }) => {
        const shape = names.map((dimension) => dimensions[dimension]);
        const storage = chunks && {
          chunks: chunks.map((length, d) => Math.min(length, shape[d])),
          ...(deflate && { compression: 'gzip' as const, compression_opts: 1 }),
        };
        const dataset = file.create_dataset({ name, data, shape, ...storage });
        setAttributes(dataset, own);
        return { dataset, dimensions: names };
      },
    );
    attachDimensions(file, dimensions, datasets);
  } finally {
    file.close();
  }
}

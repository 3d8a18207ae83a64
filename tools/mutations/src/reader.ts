// A process that reads whatever files it is sent. libhdf5 may hang or abort on a damaged one.
import { createHash } from 'node:crypto';
import { BadFileError } from '@nearblue/core/errors';
import { withNetcdf, type NetcdfFile, type ReadPath } from '@nearblue/satellite/netcdf';

export interface ReadRequest {
  path: string;
  variables: string[];
  readPath: ReadPath;
}

/** A hash of what was read; or `refused` for a `BadFileError`; or any other error, after `threw`. */
export interface ReadAnswer {
  found: Record<string, string>;
  peakBytes: number;
}

const PACKING = ['scale_factor', 'add_offset', '_FillValue'];

const failure = (error: unknown) =>
  error instanceof BadFileError ? 'refused' : `threw ${String(error)}`;

function attempt(read: () => unknown): string {
  try {
    const value = read();
    return ArrayBuffer.isView(value)
      ? createHash('md5').update(new Uint8Array(value.buffer)).digest('hex')
      : JSON.stringify(value ?? 'absent');
  } catch (error) {
    return failure(error);
  }
}

function readAll(file: NetcdfFile, variables: string[]): ReadAnswer['found'] {
  const found = { list: attempt(() => file.list('')) } as ReadAnswer['found'];
  for (const name of variables) {
    found[`${name} values`] = attempt(() => file.variable(name)?.read());
    found[`${name} dimensions`] = attempt(() => file.variable(name)?.dimensions());
    found[`${name} packing`] = attempt(() =>
      PACKING.map((key) => file.variable(name)?.attribute(key)),
    );
  }
  return found;
}

process.on('message', ({ path, variables, readPath }: ReadRequest) => {
  void withNetcdf(path, (file) => readAll(file, variables), readPath)
    .catch((error: unknown) => ({ file: failure(error) }))
    .then((found) => process.send?.({ found, peakBytes: process.resourceUsage().maxRSS * 1024 }));
});

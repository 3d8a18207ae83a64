import type { MapData } from '@nearblue/jobs/api';

/** JSON's strings are also Python's. */
const quoted = (text: string) => JSON.stringify(text);

/** Opens a version in xarray, and takes one variable, or one cell of it. */
export function pythonFor(
  { path, endpoint }: Pick<MapData, 'path' | 'endpoint'>,
  variable: string,
  spot?: number[],
): string {
  const options = endpoint ? `, storage_options={"endpoint_url": ${quoted(endpoint)}}` : '';
  const [lat, lon] = spot?.map((degrees) => Number(degrees.toFixed(4))) ?? [];
  return [
    `import xarray as xr${path.startsWith('s3://') ? '  # with s3fs installed' : ''}`,
    `ds = xr.open_zarr(${quoted(path)}${options})`,
    `ds[${quoted(variable)}]${spot ? `.sel(lat=${lat}, lon=${lon}, method="nearest").load()` : ''}`,
  ].join('\n');
}

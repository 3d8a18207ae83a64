import { readField, type NetcdfVariable } from '../netcdf';
import type { Layout } from './layout';
import { areaMean, columnShares, rowShares } from './regrid';

const VALUES_AT_ONCE = 2 ** 21;

export interface MapVariable {
  variable: NetcdfVariable;
  layout: Layout;
  modisScaling?: boolean;
  /** From the file's units to ours, or to NaN. */
  convert: (value: number) => number;
}

/** One time step on the 1 degree grid. A large map is read in bands of whole chunks. */
export function readMap(reading: MapVariable, step: number): Float32Array {
  const { variable, layout, convert } = reading;
  const { latAt, lonAt, timeAt } = layout;
  const [rows, columns] = [rowShares(layout.lat), columnShares(layout.lon)];
  const [outer, inner] = latAt < lonAt ? [rows, columns] : [columns, rows];
  const [outerAt, innerAt] = [Math.min(latAt, lonAt), Math.max(latAt, lonAt)];
  const chunk = variable.chunks?.[outerAt] ?? 1;
  const band = chunk * Math.ceil(VALUES_AT_ONCE / (chunk * inner.length));
  // OPeNDAP may rewrite MODIS's offset to suit CF's rule, and then keeps the original beside it.
  const offsetFirst = reading.modisScaling && !variable.attribute('orig_add_offset');
  const mean = areaMean(outer, inner);
  const line = new Float64Array(inner.length);
  for (let first = 0; first < outer.length; first += band) {
    const lines = Math.min(band, outer.length - first);
    const { stored, scale, offset, fill, least, greatest } = readField(variable, {
      start: variable.shape.map((_, d) => ({ [timeAt]: step, [outerAt]: first })[d] ?? 0),
      count: variable.shape.map((_, d) => ({ [outerAt]: lines, [innerAt]: inner.length })[d] ?? 1),
    });
    const shift = offsetFirst ? -scale * offset : offset;
    for (let i = 0; i < lines; i++) {
      for (let j = 0; j < line.length; j++) {
        const value = stored[i * line.length + j];
        const valid = value !== fill && value >= least && value <= greatest;
        line[j] = valid ? convert(value * scale + shift) : NaN;
      }
      mean.addLine(first + i, line);
    }
  }
  return mean.result();
}

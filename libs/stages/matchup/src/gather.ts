import { linesPerSlab, readPlanes, selectPlanes } from '@nearblue/satellite/granules';
import type { Window } from '@nearblue/core/grid';
import type { Field } from '@nearblue/satellite/netcdf';
import type { Image } from './image';

/** The pixels that lie in some lines: the window round them, and where each is in the list and in that window. */
function within(indices: Int32Array, pixels: number, fromLine: number, toLine: number) {
  const members = new Int32Array(indices.length);
  let [count, top, bottom, left, right] = [0, toLine, 0, pixels, 0];
  for (let at = 0; at < indices.length; at++) {
    const line = Math.floor(indices[at] / pixels);
    if (line < fromLine || line >= toLine) continue;
    members[count++] = at;
    top = Math.min(top, line);
    bottom = Math.max(bottom, line);
    left = Math.min(left, indices[at] % pixels);
    right = Math.max(right, indices[at] % pixels);
  }
  const window: Window = { top, left, height: bottom - top + 1, width: right - left + 1 };
  const offsets = members.slice(0, count);
  for (let m = 0; m < count; m++)
    offsets[m] =
      (Math.floor(indices[members[m]] / pixels) - top) * window.width +
      (indices[members[m]] % pixels) -
      left;
  return { window, members, offsets };
}

function unpack(
  field: Field,
  offsets: Int32Array,
  members: Int32Array,
  values: Float64Array,
): void {
  const { stored, first, stride, scale, offset, fill, least, greatest } = field;
  for (let m = 0; m < offsets.length; m++) {
    const value = stored[offsets[m] * stride + first];
    values[members[m]] =
      value !== fill && value >= least && value <= greatest ? value * scale + offset : NaN;
  }
}

/** The values of some pixels in each variable, with NaN for fill and for what is out of range. No chunk is read twice. */
export function gather(
  image: Image,
  variables: readonly string[],
  indices: Int32Array,
): Float64Array[] {
  const planes = selectPlanes(image.planes, variables);
  const values = planes.map(() => new Float64Array(indices.length));
  const step = linesPerSlab(planes, image.pixels);
  for (let line = 0; line < image.lines; line += step) {
    const { window, members, offsets } = within(indices, image.pixels, line, line + step);
    if (offsets.length > 0)
      readPlanes(planes, window).forEach((field, v) => unpack(field, offsets, members, values[v]));
  }
  return values;
}

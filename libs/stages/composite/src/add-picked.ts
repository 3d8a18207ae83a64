// `keepValid` and `addPixels` for fields that hold just the pixels to add, and so need no indices.
import type { Field } from '@nearblue/netcdf';
import type { Sums } from './sums';

const DROPPED = -1;

function dropInvalid(slots: Int32Array, field: Field): void {
  const { stored, first, stride, fill, least, greatest } = field;
  for (let i = 0, at = first, count = slots.length; i < count; i++, at += stride) {
    const value = stored[at];
    if (!(value !== fill && value >= least && value <= greatest)) slots[i] = DROPPED;
  }
}

/** Each stretch of pixels in one slot, as three numbers: the slot, its first pixel and its end. */
function stretchesOf(slots: Int32Array): Int32Array {
  const stretches = new Int32Array(3 * slots.length);
  let length = 0;
  for (let start = 0, end = 1, count = slots.length; start < count; start = end++) {
    const slot = slots[start];
    while (end < count && slots[end] === slot) end++;
    if (slot === DROPPED) continue;
    stretches[length++] = slot;
    stretches[length++] = start;
    stretches[length++] = end;
  }
  return stretches.subarray(0, length);
}

function addField(
  sums: Float64Array,
  sumsSquared: Float64Array,
  stretches: Int32Array,
  field: Field,
) {
  const { stored, first, stride, scale, offset } = field;
  for (let s = 0, length = stretches.length; s < length; s += 3) {
    const slot = stretches[s];
    const end = stretches[s + 2] * stride + first;
    let sum = sums[slot];
    let sumSquared = sumsSquared[slot];
    for (let at = stretches[s + 1] * stride + first; at < end; at += stride) {
      const value = stored[at] * scale + offset;
      sum += value;
      sumSquared += value * value;
    }
    sums[slot] = sum;
    sumsSquared[slot] = sumSquared;
  }
}

/** Adds each pixel that is valid in every field to its slot, unweighted. It spoils `slots`. */
export function addPicked(into: Sums, slots: Int32Array, fields: readonly Field[]): void {
  for (const field of fields) dropInvalid(slots, field);
  const stretches = stretchesOf(slots);
  for (let s = 0; s < stretches.length; s += 3)
    into.nobs[stretches[s]] += stretches[s + 2] - stretches[s + 1];
  fields.forEach((field, v) => addField(into.sums[v], into.sumsSquared[v], stretches, field));
}

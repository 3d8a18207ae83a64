import { Workspace } from '@nearblue/science/kernels';

/** The first power of two below 1e-6. */
const REFLECTANCE_STEP = 2 ** -20;
/** Of float32's 23 bits of mantissa, 11 stay: a relative error of at most 0.025%. */
const DROPPED_BITS = 12;
/** Few enough to stay in cache. */
const VALUES_AT_ONCE = 4096;

let space: Workspace | undefined;

/** Rounds reflectance to 1e-6 sr-1 and all else to within 0.05%. The zeroed bits compress away. */
export function round(values: Float32Array, units: unknown): void {
  space ??= new Workspace();
  space.top = 0;
  const address = space.take(4 * VALUES_AT_ONCE);
  const room = new Float32Array(space.buffer, address, VALUES_AT_ONCE);
  for (let start = 0; start < values.length; start += VALUES_AT_ONCE) {
    const some = values.subarray(start, start + VALUES_AT_ONCE);
    room.set(some);
    if (units === 'sr-1') space.kernels.roundToStep(address, some.length, REFLECTANCE_STEP);
    else space.kernels.dropBits(address, some.length, DROPPED_BITS);
    some.set(room.subarray(0, some.length));
  }
}

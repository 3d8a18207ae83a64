// Sums of samples that each weigh 1, over just the cells that hold data. A cell's place is its rank
// among those. `bySlot` first holds each slot's count, and then its place.

/** Adds samples to their slots' counts, and says how many slots had none before. */
export function countSlots(slots: usize, count: i32, bySlot: usize): i32 {
  let fresh = 0;
  for (let i = 0; i < count; i++) {
    const slot = load<i32>(slots + 4 * i);
    if (slot < 0) continue;
    const before = load<i32>(bySlot + 4 * slot);
    store<i32>(bySlot + 4 * slot, before + 1);
    fresh += i32(before === 0);
  }
  return fresh;
}

export function listCells(
  bySlot: usize,
  filled: i32,
  cells: usize,
  nobs: usize,
  weights: usize,
): void {
  for (let slot = 0, place = 0; place < filled; slot++) {
    const count = load<i32>(bySlot + 4 * slot);
    store<i32>(cells + 4 * place, slot);
    store<i32>(nobs + 4 * place, count);
    store<f32>(weights + 4 * place, f32(count));
    store<i32>(bySlot + 4 * slot, place);
    place += i32(count > 0);
  }
}

/** Turns slots into places. Unusable samples go to a spare one, which saves each band a test. */
export function placeSlots(slots: usize, count: i32, bySlot: usize, spare: i32): void {
  for (let i = 0; i < count; i++) {
    const slot = load<i32>(slots + 4 * i);
    store<i32>(slots + 4 * i, slot < 0 ? spare : load<i32>(bySlot + 4 * slot));
  }
}

/** Unpacks values and adds them. `pairs` holds each place's sum and then its sum of squares. */
export function addBand(
  values: usize,
  places: usize,
  count: i32,
  scale: f64,
  offset: f64,
  pairs: usize,
): void {
  for (let i = 0; i < count; i++) {
    const value = f64(load<i16>(values + 2 * i)) * scale + offset;
    const pair = pairs + 16 * load<i32>(places + 4 * i);
    store<f64>(pair, load<f64>(pair) + value);
    store<f64>(pair + 8, load<f64>(pair + 8) + value * value);
  }
}

/** As `packSums` does, two places at a time, so each array needs room for one more. It clears `pairs`. */
export function packBand(
  pairs: usize,
  nobs: usize,
  filled: i32,
  means: usize,
  deviations: usize,
): void {
  const zero = f64x2.splat(0);
  for (let place = 0; place < filled; place += 2) {
    const one = v128.load(pairs + 16 * place);
    const other = v128.load(pairs + 16 * place + 16);
    v128.store(pairs + 16 * place, zero);
    v128.store(pairs + 16 * place + 16, zero);
    const sum = v128.shuffle<f64>(one, other, 0, 2);
    const squares = v128.shuffle<f64>(one, other, 1, 3);
    const mean = f64x2.div(sum, f64x2.convert_low_i32x4_s(v128.load64_zero(nobs + 4 * place)));
    const deviation = f64x2.pmax(zero, f64x2.sub(squares, f64x2.mul(mean, sum)));
    v128.store64_lane(means + 4 * place, f32x4.demote_f64x2_zero(mean), 0);
    v128.store64_lane(deviations + 4 * place, f32x4.demote_f64x2_zero(deviation), 0);
  }
}

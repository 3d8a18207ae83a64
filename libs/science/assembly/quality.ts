// The quality score of Wei, Lee and Shang 2016. All arrays are float64.

/**
 * Finds each spectrum's nearest type, or the first of two as near, two spectra at a time. `spectra`
 * holds them band by band, `step` bytes apart, and is left at unit length. `table` holds the types
 * one by one, and for each band their mean and their lower and upper bounds. `results` gets the
 * types from 1, the cosines and the scores, as far apart. A spectrum with no length gets NaN.
 */
export function scoreSpectra(
  spectra: usize,
  rows: i32,
  step: usize,
  bands: i32,
  table: usize,
  types: i32,
  results: usize,
): void {
  const typeBytes: usize = 24 * bands;
  for (let at: usize = 0; at < usize(8 * rows); at += 16) {
    const first = spectra + at;
    const end = first + step * bands;
    let squares = f64x2.splat(0);
    for (let value = first; value < end; value += step)
      squares = f64x2.add(squares, f64x2.mul(v128.load(value), v128.load(value)));
    const length = f64x2.sqrt(squares);
    for (let value = first; value < end; value += step)
      v128.store(value, f64x2.div(v128.load(value), length));

    let greatest = f64x2.splat(-2);
    let nearest = i64x2.splat(0);
    // Four types at a time share each load of the spectra. The last four may overlap the four before.
    for (let next = 0; next < types; next += 4) {
      const type = min(next, types - 4);
      let mean = table + typeBytes * type;
      let a = f64x2.splat(0);
      let b = a;
      let c = a;
      let d = a;
      for (let value = first; value < end; value += step, mean += 24) {
        const unit = v128.load(value);
        a = f64x2.add(a, f64x2.mul(unit, v128.load64_splat(mean)));
        b = f64x2.add(b, f64x2.mul(unit, v128.load64_splat(mean + typeBytes)));
        c = f64x2.add(c, f64x2.mul(unit, v128.load64_splat(mean + 2 * typeBytes)));
        d = f64x2.add(d, f64x2.mul(unit, v128.load64_splat(mean + 3 * typeBytes)));
      }
      nearest = v128.bitselect(i64x2.splat(type), nearest, f64x2.gt(a, greatest));
      greatest = f64x2.pmax(greatest, a);
      nearest = v128.bitselect(i64x2.splat(type + 1), nearest, f64x2.gt(b, greatest));
      greatest = f64x2.pmax(greatest, b);
      nearest = v128.bitselect(i64x2.splat(type + 2), nearest, f64x2.gt(c, greatest));
      greatest = f64x2.pmax(greatest, c);
      nearest = v128.bitselect(i64x2.splat(type + 3), nearest, f64x2.gt(d, greatest));
      greatest = f64x2.pmax(greatest, d);
    }

    let one = table + typeBytes * i32x4.extract_lane(nearest, 0);
    let other = table + typeBytes * i32x4.extract_lane(nearest, 2);
    let passing = f64x2.splat(0);
    for (let value = first; value < end; value += step, one += 24, other += 24) {
      const lower = v128.load64_lane(other + 8, v128.load64_zero(one + 8), 1);
      const upper = v128.load64_lane(other + 16, v128.load64_zero(one + 16), 1);
      const within = v128.and(f64x2.ge(v128.load(value), lower), f64x2.le(v128.load(value), upper));
      passing = f64x2.add(passing, v128.and(within, f64x2.splat(1)));
    }

    // 1, or NaN where the length is 0 or infinite.
    const valid = f64x2.div(length, length);
    const types32 = i32x4.shuffle(nearest, nearest, 0, 2, 0, 2);
    v128.store(results + at, f64x2.add(f64x2.convert_low_i32x4_s(types32), valid));
    v128.store(results + step + at, f64x2.mul(greatest, valid));
    v128.store(results + 2 * step + at, f64x2.div(passing, f64x2.mul(f64x2.splat(bands), valid)));
  }
}

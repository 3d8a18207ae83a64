// A sensor's offset from another, by place and season, after Sathyendranath et al. 2019, Sensors 19, 4285.

/** An offset is ln(reference / sensor), or for a band near zero, reference - sensor. */
export type OffsetKind = 'ratio' | 'difference';

/** From the narrowest neighbourhood to the widest. The last knows nothing of the season. */
const NEIGHBOURHOODS = [
  { cells: 2, wholeYear: false },
  { cells: 7, wholeYear: false },
  { cells: 7, wholeYear: true },
];
/** The pairs of values that a neighbourhood needs, unless the map is too small to hold so many. */
const LEAST_PAIRS = 6;

/** The pairs of one band in one tile, added up by season. */
export interface Overlap {
  kind: OffsetKind;
  width: number;
  totals: Float32Array[];
  counts: Uint16Array[];
  squares: number;
}

export const emptyOverlap = (
  kind: OffsetKind,
  seasons: number,
  height: number,
  width: number,
): Overlap => ({
  ...{ kind, width, squares: 0 },
  totals: Array.from({ length: seasons }, () => new Float32Array(height * width)),
  counts: Array.from({ length: seasons }, () => new Uint16Array(height * width)),
});

export function addPairs(
  overlap: Overlap,
  season: number,
  sensor: Float32Array,
  reference: Float32Array,
): void {
  const [totals, counts, isRatio] = [
    overlap.totals[season],
    overlap.counts[season],
    overlap.kind === 'ratio',
  ];
  let squares = 0;
  for (let i = 0; i < totals.length; i++) {
    if (isRatio && !(sensor[i] > 0 && reference[i] > 0)) continue;
    const offset = isRatio ? Math.log(reference[i] / sensor[i]) : reference[i] - sensor[i];
    if (Number.isNaN(offset)) continue;
    totals[i] += offset;
    counts[i]++;
    squares += offset * offset;
  }
  overlap.squares += squares;
}

/** Each cell's sum over the square of cells within `reach` of it, from a summed-area table. */
function boxSums(values: Float64Array, width: number, reach: number): Float64Array {
  const [height, stride] = [values.length / width, width + 1];
  const table = new Float64Array((height + 1) * stride);
  for (let row = 0; row < height; row++)
    for (let column = 0, run = 0; column < width; column++)
      table[(row + 1) * stride + column + 1] =
        table[row * stride + column + 1] + (run += values[row * width + column]);
  const sums = new Float64Array(values.length);
  for (let row = 0; row < height; row++) {
    const [top, bottom] = [
      Math.max(0, row - reach) * stride,
      Math.min(height, row + reach + 1) * stride,
    ];
    for (let column = 0; column < width; column++) {
      const left = Math.max(0, column - reach);
      const right = Math.min(width, column + reach + 1);
      sums[row * width + column] =
        table[bottom + right] - table[bottom + left] - table[top + right] + table[top + left];
    }
  }
  return sums;
}

/** Months take half the weight from their neighbours. Longer seasons stand alone. */
function weightOf(other: number, season: number, seasons: number): number {
  if (other === season) return 1;
  return seasons === 12 && [1, 11].includes(Math.abs(other - season)) ? 0.5 : 0;
}

function pooled({ totals, counts, width }: Overlap, weights: readonly number[], reach: number) {
  return [totals, counts].map((bySeason) => {
    const sum = new Float64Array(bySeason[0].length);
    for (const [season, values] of bySeason.entries())
      if (weights[season] > 0)
        for (let i = 0; i < sum.length; i++) sum[i] += weights[season] * values[i];
    return boxSums(sum, width, reach);
  });
}

/** One season's offsets, with NaN where there is no overlap near. `known` is 0 there, and where only other seasons overlap. */
export function smoothOffsets(overlap: Overlap, season: number) {
  const [seasons, size] = [overlap.totals.length, overlap.totals[0].length];
  const [offsets, known] = [new Float32Array(size).fill(NaN), new Uint8Array(size)];
  let left = size;
  for (const { cells, wholeYear } of NEIGHBOURHOODS) {
    if (left === 0) break;
    const weights = overlap.totals.map((_, other) =>
      wholeYear ? 1 : weightOf(other, season, seasons),
    );
    const [totals, counts] = pooled(overlap, weights, cells);
    for (let i = 0; i < size; i++) {
      if (!Number.isNaN(offsets[i]) || counts[i] < Math.min(LEAST_PAIRS, size)) continue;
      offsets[i] = totals[i] / counts[i];
      known[i] = Number(!wholeYear);
      left--;
    }
  }
  return { offsets, known };
}

/** Sums over a tile, which add to those of other tiles. */
export interface OffsetSums {
  pairs: number;
  total: number;
  /** Each pair adds the variance of the year's mean offset in its cell. */
  variances: number;
}

/** The scatter that is taken for noise includes the offsets' own changes with place and season. */
export function offsetSums(overlap: Overlap): OffsetSums {
  const year = overlap.totals.map(() => 1);
  const [totals, counts] = pooled(overlap, year, 0);
  const [, near] = pooled(overlap, year, NEIGHBOURHOODS[0].cells);
  let [pairs, total, inverses] = [0, 0, 0];
  for (let i = 0; i < counts.length; i++) {
    if (counts[i] === 0) continue;
    pairs += counts[i];
    total += totals[i];
    inverses += counts[i] / near[i];
  }
  const scatter = pairs > 1 ? (overlap.squares - (total * total) / pairs) / (pairs - 1) : 0;
  return { pairs, total, variances: Math.max(0, scatter) * inverses };
}

/** In place. A value whose offset is NaN stays as it is. */
export function applyOffsets(kind: OffsetKind, values: Float32Array, offsets: Float32Array): void {
  for (let i = 0; i < values.length; i++)
    if (!Number.isNaN(offsets[i]) && !Number.isNaN(values[i]))
      values[i] = kind === 'ratio' ? values[i] * Math.exp(offsets[i]) : values[i] + offsets[i];
}

/** A global field on a coarse grid, north to south, from 180 W. */
export interface CoarseField {
  rows: number;
  values: Float32Array;
}

export const bell = (distance: number, width: number) => Math.exp(-((distance / width) ** 2));

export function tabulate(rows: number, value: (lat: number, lon: number) => number): CoarseField {
  const values = new Float32Array(2 * rows * rows);
  for (let row = 0, cell = 0; row < rows; row++) {
    for (let column = 0; column < 2 * rows; column++) {
      values[cell++] = value(90 - ((row + 0.5) * 180) / rows, ((column + 0.5) * 180) / rows - 180);
    }
  }
  return { rows, values };
}

/** Bilinear interpolation, round the globe in longitude. */
export function sample({ rows, values }: CoarseField, lat: number, lon: number): number {
  const y = Math.min(rows - 1.001, Math.max(0, ((90 - lat) * rows) / 180 - 0.5));
  const x = ((lon + 900) * rows) / 180 - 0.5;
  const top = Math.floor(y) * 2 * rows;
  const west = Math.floor(x) % (2 * rows);
  const east = (west + 1) % (2 * rows);
  const across = x - Math.floor(x);
  const upper = values[top + west] + across * (values[top + east] - values[top + west]);
  const lower =
    values[top + 2 * rows + west] +
    across * (values[top + 2 * rows + east] - values[top + 2 * rows + west]);
  return upper + (y - Math.floor(y)) * (lower - upper);
}

/** Smooth noise of about unit size, with features from `largestDeg` down through some halvings. */
export function noise(
  normal: () => number,
  largestDeg: number,
  octaves: number,
): (lat: number, lon: number) => number {
  const layers = Array.from({ length: octaves }, (_, octave) =>
    tabulate(Math.round((180 / largestDeg) * 2 ** octave), () => normal() * 0.62 ** octave),
  );
  return (lat, lon) => layers.reduce((sum, layer) => sum + sample(layer, lat, lon), 0);
}

/** Degrees to the nearest land, by two sweeps over a land mask. */
export function distanceToLand(land: Uint8Array, rows: number): CoarseField {
  const columns = 2 * rows;
  const step = 180 / rows;
  const values = Float32Array.from(land, (isLand) => (isLand ? 0 : 90));
  for (const direction of [1, -1]) {
    for (let i = columns + 1; i < values.length; i++) {
      const cell = direction > 0 ? i : values.length - 1 - i;
      const straight = Math.min(values[cell - direction], values[cell - direction * columns]);
      const diagonal = Math.min(
        values[cell - direction * (columns + 1)],
        values[cell - direction * (columns - 1)],
      );
      values[cell] = Math.min(values[cell], straight + step, diagonal + Math.SQRT2 * step);
    }
  }
  return { rows, values };
}

/** Where a swath lies in longitude. Across the date line, `east` is past 180. */
export interface Footprint {
  west: number;
  east: number;
  /** Whether it encloses a pole, and so every longitude. */
  pole: boolean;
}

/** A longitude within -180 to 180, or NaN where it is no longitude. Some tools save 0 to 360. */
export function signedLongitude(degrees: number): number {
  if (!(degrees >= -180 && degrees <= 360)) return NaN;
  return degrees > 180 ? degrees - 360 : degrees;
}

/** The valid longitudes once round the edge of a swath. */
function outline(longitudes: ArrayLike<number>, pixels: number): number[] {
  const line = (start: number) =>
    Array.from({ length: pixels }, (_, i) => signedLongitude(longitudes[start + i])).filter(
      Number.isFinite,
    );
  const firstValid = (start: number, step: number) => {
    for (let i = 0; i < pixels; i++) {
      const value = signedLongitude(longitudes[start + i * step]);
      if (!Number.isNaN(value)) return value;
    }
    return NaN;
  };
  const starts = Array.from({ length: longitudes.length / pixels }, (_, i) => i * pixels).filter(
    (start) => !Number.isNaN(firstValid(start, 1)),
  );
  if (starts.length === 0) return [];
  return [
    ...line(starts[0]),
    ...starts.map((start) => firstValid(start + pixels - 1, -1)),
    ...line(starts[starts.length - 1]).reverse(),
    ...starts.map((start) => firstValid(start, 1)).reverse(),
  ];
}

export function footprintOf(longitudes: ArrayLike<number>, pixels: number): Footprint | undefined {
  return footprintWithin(outline(longitudes, pixels));
}

/** Follows the closed edge of a swath. Longitude gains a full turn on the way only round a pole. */
export function footprintWithin(edge: readonly number[]): Footprint | undefined {
  if (edge.length === 0) return undefined;
  let [at, west, east] = [edge[0], edge[0], edge[0]];
  for (const next of edge) {
    at = next + 360 * Math.round((at - next) / 360);
    west = Math.min(west, at);
    east = Math.max(east, at);
  }
  if (Math.abs(at - edge[0]) > 180) return { west: -180, east: 180, pole: true };
  const turn = west < -180 ? 360 : 0;
  return { west: west + turn, east: east + turn, pole: false };
}

/** One sensor's corrected bands in a tile. A cell has all of them, or none. */
export interface Corrected {
  bands: readonly Float32Array[];
  /** 0 where its offset is not known. */
  known: Uint8Array;
}

/** A sensor beside the others, over the cells that it shares with them: by band, the sums of its values, of theirs and of the merged. */
export interface Agreement {
  cells: number;
  own: number[];
  others: number[];
  merged: number[];
}

/**
 * The mean of the sensors in each cell. One whose offset is not known counts only where no other
 * has a value. `sensors` has a bit for each that counted, by its place in the list.
 */
export function mergeSensors(
  sensors: readonly (Corrected | undefined)[],
  bandCount: number,
  size: number,
) {
  const bands = Array.from({ length: bandCount }, () => new Float32Array(size).fill(NaN));
  const [used, uncalibrated] = [new Uint16Array(size), new Uint8Array(size)];
  const zeros = () => bands.map(() => 0);
  const agreements = sensors.map((): Agreement => ({
    cells: 0,
    own: zeros(),
    others: zeros(),
    merged: zeros(),
  }));
  const present = sensors.flatMap((sensor, place) =>
    sensor ? [{ ...sensor, bit: 1 << place, sums: agreements[place] }] : [],
  );
  for (let i = 0; i < size; i++) {
    let [seen, known] = [0, 0];
    for (const sensor of present) {
      if (Number.isNaN(sensor.bands[0][i])) continue;
      seen |= sensor.bit;
      if (sensor.known[i]) known |= sensor.bit;
    }
    if (seen === 0) continue;
    const bits = (used[i] = known || seen);
    uncalibrated[i] = Number(known === 0);
    for (let band = 0; band < bandCount; band++) {
      let total = 0;
      let count = 0;
      for (const sensor of present)
        if (bits & sensor.bit) {
          total += sensor.bands[band][i];
          count++;
        }
      bands[band][i] = total / count;
      if (count === 1 || known === 0) continue;
      for (const { bit, bands: own, sums } of present) {
        if (!(bits & bit)) continue;
        if (band === 0) sums.cells++;
        sums.own[band] += own[band][i];
        sums.others[band] += (total - own[band][i]) / (count - 1);
        sums.merged[band] += total / count;
      }
    }
  }
  return { bands, sensors: used, uncalibrated, agreements };
}

/** Adds up several tiles' agreements, sensor by sensor. */
export function addAgreements(tiles: readonly (readonly Agreement[])[]): Agreement[] {
  return tiles[0].map(({ own }, sensor) => {
    const sum = (of: (one: Agreement) => number) =>
      tiles.reduce((total, tile) => total + of(tile[sensor]), 0);
    const byBand = (name: 'own' | 'others' | 'merged') =>
      own.map((_, band) => sum((one) => one[name][band]));
    return {
      cells: sum(({ cells }) => cells),
      own: byBand('own'),
      others: byBand('others'),
      merged: byBand('merged'),
    };
  });
}

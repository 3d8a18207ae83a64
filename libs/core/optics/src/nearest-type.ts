// The water type at the least angle to a spectrum, without trying them all.

/** Rounding cannot move a cosine by this much. */
const SLACK = 1e-9;

export interface Types {
  bands: number;
  /** Their spectra of unit length, type by type. */
  means: Float64Array;
  /** For each type, the others from the nearest on, and their cosines with it. */
  neighbours: { others: Int32Array; cosines: Float64Array }[];
}

/** The cosine between a type and the spectrum of unit length that starts at `at`. */
export function cosineWith({ bands, means }: Types, type: number, units: Float64Array, at: number) {
  let sum = 0;
  for (let band = 0; band < bands; band++) sum += means[type * bands + band] * units[at + band];
  return sum;
}

export function typesOf(means: Float64Array, count: number): Types {
  const types: Types = { bands: means.length / count, means, neighbours: [] };
  const all = [...Array(count).keys()];
  for (const type of all) {
    const cosines = all.map((other) => cosineWith(types, other, means, type * types.bands));
    const others = all.filter((other) => other !== type).sort((a, b) => cosines[b] - cosines[a]);
    types.neighbours.push({
      others: new Int32Array(others),
      cosines: new Float64Array(others.map((other) => cosines[other])),
    });
  }
  return types;
}

/**
 * Only the types within twice a guess's angle of it can be nearer than the guess (Orchard 1991). So
 * a good guess saves time, and any guess gives the same answer. Of two that are as near, it is the first.
 */
export function nearestType(types: Types, units: Float64Array, at: number, guess: number): number {
  const { others, cosines } = types.neighbours[guess];
  let best = guess;
  let greatest = cosineWith(types, guess, units, at);
  const reach = greatest > 0 ? 2 * greatest * greatest - 1 - SLACK : -Infinity;
  for (let i = 0; i < others.length && cosines[i] >= reach; i++) {
    const cosine = cosineWith(types, others[i], units, at);
    if (cosine < greatest || (cosine === greatest && others[i] > best)) continue;
    greatest = cosine;
    best = others[i];
  }
  return best;
}

export interface Skill {
  n: number;
  rmse: number;
  mae: number;
  bias: number;
  /** 1 less the squared errors over the known values' variance. Unlike a correlation, it counts bias. */
  r2: number;
}

/** Over the pairs in which both values are finite. */
export function skillOf(estimated: ArrayLike<number>, known: ArrayLike<number>): Skill {
  let [n, sum, absolute, squares, mean, totalSquares] = [0, 0, 0, 0, 0, 0];
  for (let i = 0; i < known.length; i++) {
    const error = estimated[i] - known[i];
    if (!Number.isFinite(error)) continue;
    n++;
    sum += error;
    absolute += Math.abs(error);
    squares += error * error;
    const gap = known[i] - mean;
    mean += gap / n;
    totalSquares += gap * (known[i] - mean);
  }
  return {
    n,
    rmse: Math.sqrt(squares / n),
    mae: absolute / n,
    bias: sum / n,
    r2: 1 - squares / totalSquares,
  };
}

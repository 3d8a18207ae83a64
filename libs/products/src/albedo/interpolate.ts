/** Values on a grid with rising axes. The last axis varies fastest, and each point has `width` values. */
export interface Grid {
  axes: readonly (readonly number[])[];
  width: number;
  values: readonly number[];
}

/** Linear along each axis. Beyond an axis's ends, the end's values hold. */
export function interpolateIn({ axes, width, values }: Grid, point: readonly number[]): number[] {
  const result = new Array<number>(width).fill(0);
  const add = (depth: number, index: number, weight: number): void => {
    if (weight === 0) return;
    if (depth === axes.length) {
      for (let k = 0; k < width; k++) result[k] += weight * values[index * width + k];
      return;
    }
    const [axis, x] = [axes[depth], point[depth]];
    let below = 0;
    while (below + 1 < axis.length && axis[below + 1] <= x) below++;
    const inside = below + 1 < axis.length && x > axis[0];
    const share = inside ? (x - axis[below]) / (axis[below + 1] - axis[below]) : 0;
    add(depth + 1, index * axis.length + below, weight * (1 - share));
    add(depth + 1, index * axis.length + below + 1, weight * share);
  };
  add(0, 0, 1);
  return result;
}

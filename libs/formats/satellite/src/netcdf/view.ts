import { product, wholeOf, type NetcdfVariable, type NumericArray } from './types';

/** Copies values into the order in which `counts` and `strides` walk them. */
function rearranged(values: NumericArray, counts: readonly number[], strides: readonly number[]) {
  const out = values.slice();
  let to = 0;
  const descend = (d: number, from: number) => {
    const [count, stride] = [counts[d], strides[d]];
    if (d < counts.length - 1) for (let i = 0; i < count; i++) descend(d + 1, from + i * stride);
    else for (let i = 0; i < count; i++) out[to++] = values[from + i * stride];
  };
  descend(0, 0);
  return out;
}

/**
 * A variable with only the dimensions at the positions `kept`, in that order. Each other one is
 * held at its index in `held`, or at 0. Where that changes nothing it is the variable itself, which
 * has quicker ways to be read.
 */
export function viewOf(
  variable: NetcdfVariable,
  kept: readonly number[],
  held: Partial<Record<number, number>> = {},
): NetcdfVariable {
  const inOrder = kept.every((d, i) => i === 0 || d > kept[i - 1]);
  if (inOrder && kept.length === variable.shape.length) return variable;
  const ofKept = <T>(values: readonly T[]) => kept.map((d) => values[d]);
  const shape = ofKept(variable.shape);
  return {
    path: variable.path,
    whole: variable,
    shape,
    chunks: variable.chunks && ofKept(variable.chunks),
    members: [],
    attribute: (name) => variable.attribute(name),
    dimensions: () => ofKept(variable.dimensions()),
    readColumns: () => ({}),
    read(region = wholeOf(shape)) {
      const start = variable.shape.map((_, d) =>
        kept.includes(d) ? region.start[kept.indexOf(d)] : (held[d] ?? 0),
      );
      const count = variable.shape.map((_, d) =>
        kept.includes(d) ? region.count[kept.indexOf(d)] : 1,
      );
      const values = variable.read({ start, count });
      const strides = kept.map((d) => product(count.slice(d + 1)));
      return inOrder ? values : rearranged(values, region.count, strides);
    },
  };
}

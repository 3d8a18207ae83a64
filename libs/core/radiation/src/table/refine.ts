// A cubic between the stored nodes is accurate, and a straight line is fast. So the cubic is
// evaluated once, halfway between each pair of nodes, and look-ups draw lines on that finer grid.

/** A rising coordinate in which the logarithm of irradiance is smooth, and its inverse. */
export interface Scale {
  to: (value: number) => number;
  from: (coordinate: number) => number;
}

/** The nodes, with one more halfway between each pair. */
export const withMidpoints = (nodes: readonly number[], { to, from }: Scale): number[] =>
  nodes.flatMap((node, i) => (i === 0 ? [node] : [from((to(nodes[i - 1]) + to(node)) / 2), node]));

/** Lagrange's weights for four nodes, at x. */
const cubicWeights = (nodes: number[], x: number) =>
  nodes.map((node, i) =>
    nodes.reduce(
      (weight, other, j) => (j === i ? weight : (weight * (x - other)) / (node - other)),
      1,
    ),
  );

/** Adds the midpoints along one axis, on which neighbouring nodes lie `stride` codes apart. */
export function refineAxis(codes: Uint16Array, coordinates: number[], stride: number): Uint16Array {
  const count = coordinates.length;
  const blocks = codes.length / (count * stride);
  const fine = new Uint16Array(blocks * (2 * count - 1) * stride);
  const stencils = coordinates.slice(1).map((next, i) => {
    const first = Math.min(Math.max(i - 1, 0), count - 4);
    const middle = (coordinates[i] + next) / 2;
    return { first, weights: cubicWeights(coordinates.slice(first, first + 4), middle) };
  });
  for (let block = 0, out = 0; block < blocks; block++) {
    for (let i = 0; i < count; i++) {
      const node = (block * count + i) * stride;
      fine.set(codes.subarray(node, node + stride), out);
      out += stride;
      if (i === count - 1) break;
      const [a, b, c, d] = stencils[i].weights;
      const start = (block * count + stencils[i].first) * stride;
      for (let at = start; at < start + stride; at++) {
        const near = a * codes[at] + b * codes[at + stride];
        fine[out++] = near + c * codes[at + 2 * stride] + d * codes[at + 3 * stride] + 0.5;
      }
    }
  }
  return fine;
}

// A cubic between the stored nodes is accurate, and a straight line is fast. So the cubic is
// evaluated once, on a finer grid, and look-ups draw lines on that.

/** Lagrange's weights for four nodes, at x. */
const cubicWeights = (nodes: number[], x: number) =>
  nodes.map((node, i) =>
    nodes.reduce(
      (weight, other, j) => (j === i ? weight : (weight * (x - other)) / (node - other)),
      1,
    ),
  );

/**
 * Takes one axis from four or more nodes to finer ones. Both are given in a rising coordinate in
 * which the codes are smooth. Neighbours on the axis lie `stride` codes apart.
 */
export function refineAxis(
  codes: Uint16Array,
  nodes: number[],
  fineNodes: number[],
  stride: number,
): Uint16Array {
  const blocks = codes.length / (nodes.length * stride);
  const fine = new Uint16Array(blocks * fineNodes.length * stride);
  const stencils = fineNodes.map((x) => {
    const below = nodes.findLastIndex((node) => node <= x);
    const first = Math.min(Math.max(below - 1, 0), nodes.length - 4);
    return { first, weights: cubicWeights(nodes.slice(first, first + 4), x) };
  });
  for (let block = 0, out = 0; block < blocks; block++) {
    for (const { first, weights } of stencils) {
      const [a, b, c, d] = weights;
      const start = (block * nodes.length + first) * stride;
      for (let at = start; at < start + stride; at++) {
        const near = a * codes[at] + b * codes[at + stride];
        fine[out++] = near + c * codes[at + 2 * stride] + d * codes[at + 3 * stride] + 0.5;
      }
    }
  }
  return fine;
}

// Between a tile's values, and those of some of its cells packed together.

export function gather(
  values: Float32Array,
  cells: Uint32Array,
  into: Float32Array = new Float32Array(cells.length),
): Float32Array {
  for (let i = 0; i < cells.length; i++) into[i] = values[cells[i]];
  return into;
}

export function scatter(
  packed: Float32Array,
  cells: Uint32Array,
  into: Float32Array,
): Float32Array {
  for (let i = 0; i < cells.length; i++) into[cells[i]] = packed[i];
  return into;
}

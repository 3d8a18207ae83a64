/** Spectra with what is known of their water, as one array for each quantity. What was not measured is NaN. */
export interface Truth {
  inputs: Float32Array[];
  targets: Float32Array[];
}

export const lengthOf = ({ inputs }: Truth) => inputs[0].length;

/** Where a truth is one list, the targets come first. */
export const columnsOf = ({ inputs, targets }: Truth) => [...targets, ...inputs];
export const truthOf = (columns: readonly Float32Array[], targets: number): Truth => ({
  targets: columns.slice(0, targets),
  inputs: columns.slice(targets),
});

export function rowsOf(truth: Truth, rows: readonly number[]): Truth {
  const columns = columnsOf(truth).map((column) => {
    const taken = new Float32Array(rows.length);
    for (let i = 0; i < rows.length; i++) taken[i] = column[rows[i]];
    return taken;
  });
  return truthOf(columns, truth.targets.length);
}

export function joined(parts: readonly Truth[]): Truth {
  const length = parts.reduce((sum, part) => sum + lengthOf(part), 0);
  const columns = columnsOf(parts[0]).map(() => new Float32Array(length));
  let start = 0;
  for (const part of parts) {
    columnsOf(part).forEach((column, c) => columns[c].set(column, start));
    start += lengthOf(part);
  }
  return truthOf(columns, parts[0].targets.length);
}

/** What an operation gives. */
export interface Outcome<Result = object> {
  /** What the library returns, and `--json` prints. */
  result: Result;
  /** The same for people. */
  lines: readonly string[];
  /** Set where there is a result although some or all of the work failed. */
  failure?: { messages: readonly string[]; badInput: boolean };
}

export const answer = <Result>(
  result: Result,
  lines: readonly string[],
  failure?: Outcome['failure'],
): Outcome<Result> => ({ result, lines, failure });

/** An ISO time as people read it, to the minute. */
export const minuteOf = (time = '') => time.slice(0, 16).replace('T', ' ');

/** A table for the terminal. The first `labels` columns are words, and the rest numbers. */
export function aligned(rows: readonly (readonly string[])[], labels: number): string[] {
  const widths = rows[0].map((_, column) =>
    rows.reduce((most, row) => Math.max(most, row[column].length), 0),
  );
  return rows.map((row) =>
    row
      .map((cell, column) =>
        column < labels ? cell.padEnd(widths[column]) : cell.padStart(widths[column]),
      )
      .join('  '),
  );
}

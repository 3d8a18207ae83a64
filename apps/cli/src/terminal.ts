// Progress and logs go to stderr, so that stdout holds only the result.
let statusShown = false;
let lastStatus = '';

/** File names are users' text. A control character in one must not drive the terminal or break the line. */
export function printable(text: string): string {
  return text.replace(
    /\p{Cc}/gu,
    (character) => `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`,
  );
}

export function clearStatus(): void {
  if (statusShown) process.stderr.write('\r\x1b[K');
  statusShown = false;
}

let structured = false;

/** From now on, each line of stderr is one JSON object. */
export function logAsJson(): void {
  structured = true;
}

export function logJson(level: string, message: string, fields: object = {}): void {
  const plain = (_name: string, value: unknown) =>
    value instanceof Error ? value.message : typeof value === 'bigint' ? Number(value) : value;
  const entry = { time: new Date().toISOString(), level, message, ...fields };
  process.stderr.write(`${JSON.stringify(entry, plain)}\n`);
}

export function say(message: string): void {
  if (structured) {
    const [, kind] = /^(error|warn)(?:ing)?: /.exec(message) ?? ['', 'info'];
    logJson(kind, message);
    return;
  }
  clearStatus();
  process.stderr.write(`nearblue: ${printable(message)}\n`);
}

const said = new Set<string>();

/** For what both the worker in this process and the closing summary have to say. */
export function sayOnce(message: string): void {
  if (!said.has(message)) say(message);
  said.add(message);
}

/** Rewrites one line on a terminal. In a log, it writes a line for each new stage instead. */
export function showStatus(stage: string, detail = ''): void {
  if (process.stderr.isTTY) {
    process.stderr.write(
      `\r\x1b[K${`nearblue: ${stage} ${detail}`.slice(0, (process.stderr.columns || 80) - 1)}`,
    );
    statusShown = true;
  } else if (stage !== lastStatus) {
    say(stage);
  }
  lastStatus = stage;
}

export function print(text: string): void {
  clearStatus();
  process.stdout.write(`${text}\n`);
}

export const printJson = (value: object) => print(JSON.stringify(value, null, 2));

/** Prints a command's result in the form that was asked for, and gives the exit code of success. */
export function answer(
  { json }: { json?: boolean },
  result: object,
  lines: readonly string[],
): number {
  if (json) printJson(result);
  else print(lines.map((line) => printable(line).trimEnd()).join('\n'));
  return 0;
}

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

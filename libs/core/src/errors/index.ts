/** The user's arguments or files are at fault, so trying again cannot help. Exit code 2. */
export class InputError extends Error {
  override name = 'InputError';
}

/** One file's contents are unusable. The message gives the cause and the next step, not the path. */
export class BadFileError extends InputError {
  override name = 'BadFileError';
}

/** A stored object is not what was written, or has gone. */
export class DamagedError extends InputError {
  /** `finding` names the file and what is wrong with it. */
  constructor(
    readonly key: string,
    readonly finding: string,
    cure = 'Run "nearblue verify --repair".',
  ) {
    super(`${finding}. ${cure}`);
  }
}

/** Something that a plan relied on changed while it ran. Planning again mends it. */
export class StalePlanError extends Error {
  override name = 'StalePlanError';
}

/** A server stayed out of order through every try that politeness allows. Exit code 1. */
export class OutageError extends Error {
  override name = 'OutageError';
}

/** The user's S3 server did not answer, or answered with an error of its own. It may soon be back. */
export class StoreOutageError extends Error {
  override name = 'StoreOutageError';
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The `code` of a system error, such as `ENOENT`. */
export function codeOf(error: unknown): string | undefined {
  const coded = typeof error === 'object' && error !== null && 'code' in error;
  return coded && typeof error.code === 'string' ? error.code : undefined;
}

function editDistance(a: string, b: string): number {
  let previous = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    const row = [i + 1];
    for (let j = 0; j < b.length; j++) {
      row.push(Math.min(row[j] + 1, previous[j + 1] + 1, previous[j] + (a[i] === b[j] ? 0 : 1)));
    }
    previous = row;
  }
  return previous[b.length];
}

/** The one of `choices` that `text` names, in any letter case; else an error with the nearest. */
export function choose<T extends string>(what: string, text: string, choices: readonly T[]): T {
  const typed = text.trim().toLowerCase().slice(0, 80);
  const named = choices.find((choice) => choice.toLowerCase() === typed);
  if (named !== undefined) return named;
  const distances = choices.map((choice) => editDistance(typed, choice.toLowerCase()));
  const least = Math.min(...distances);
  const nearest = choices[distances.indexOf(least)];

  const guess = least <= 3 ? ` Did you mean ${nearest}?` : '';
  throw new InputError(`Unknown ${what} "${text}".${guess} Choose from ${choices.join(', ')}.`);
}

/** Every error that the library throws. The message gives the cause and the next step. */
export class NearblueError extends Error {
  override name = 'NearblueError';
  /** What `--json` prints, where a call got as far as a result: some periods may have been made. */
  result?: unknown;
}

/** An option or a file is at fault, so trying again cannot help. The command exits with 2. */
export class InputError extends NearblueError {
  override name = 'InputError';
}

/** The work failed for another reason, such as an outage. Finished work is kept. */
export class RunError extends NearblueError {
  override name = 'RunError';
}

/** The call's signal, `close()` or `runs cancel` stopped it. Nothing half made was published. */
export class CancelledError extends NearblueError {
  override name = 'CancelledError';
}

export interface Session {
  version: string;
  store: string;
  readOnly: boolean;
  /** Whether a token let this browser in. */
  signedIn: boolean;
  /** The label of each flag that a form has. */
  labels: Partial<Record<string, string>>;
  temporal: { up: true } | { up: false; reason: string };
}

/** The body of every answer that is not a success. */
export interface Refusal {
  error: string;
}

/** The answer to whatever starts a run. */
export interface Started {
  run: string;
  /** The same run was under way already. */
  joined: boolean;
}

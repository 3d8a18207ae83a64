/** Where a job's files come from and which cells it makes, as its flags say. */
export interface Scope {
  source: string;
  resolution?: string;
  bbox?: string;
}

/** A schedule, as `schedule list --json` gives it. Times are ISO, in UTC. */
export interface ScheduleSummary extends Scope {
  name: string;
  store: string;
  /** One that keeps the record of its name, or verifies the store, or repairs it too, has the next three empty, and its source. */
  task: 'update' | 'record' | 'verify' | 'repair';
  sensor: string;
  products: string[];
  span: string;
  cron?: string;
  overlap: string;
  catchUpSeconds: number;
  paused: boolean;
  nextRunAt?: string;
  lastRunAt?: string;
  /** A workflow's id. */
  lastRun?: string;
  /** Temporal's word for that run, in a list of schedules, while it remembers the run. */
  lastRunState?: string;
  /** Runs that were due while the server was down for longer than the catch-up. */
  missed: number;
  /** Runs that were due while the last was still going. */
  skipped: number;
}

export interface ScheduleList {
  schedules: ScheduleSummary[];
}

/** By each flag's name without its dashes in front, what would follow it. A switch is `true`. */
export type Flags = Partial<Record<string, string>>;

interface Choice {
  value: string;
  title?: string;
}

export type Control =
  | { kind: 'text'; example?: string }
  | { kind: 'switch' }
  | { kind: 'one' | 'many'; choices: Choice[] }
  /** At most one choice for each product. The first is its default. */
  | { kind: 'methods'; products: { name: string; methods: readonly string[] }[] };

/** One flag of a command. */
export type FormField = Control & {
  name: string;
  label: string;
  group: 'job' | 'timing' | 'files' | 'methods';
  help: string;
  /** What it is when left out, in the words of `--help`. */
  standard?: string;
  /** What the settings file gives it. */
  preset?: string;
};

export interface Forms {
  run: FormField[];
  schedule: FormField[];
  record: FormField[];
  settingsFile?: string;
}

/** The command line's refusal, and the flag that it is about. */
export interface Fault {
  message: string;
  field?: string;
  /** Nothing is wrong but that the field is still empty. */
  missing: boolean;
}

export type Checked<T> = { fault: Fault; understood?: never } | { fault?: never; understood: T };

export interface PeriodDays {
  name: string;
  first: string;
  last: string;
}

export interface UnderstoodJob {
  sensor: string;
  /** With the variables. */
  products: string[];
  /** A schedule has none. */
  periods?: PeriodDays[];
  warnings: string[];
  /** For a POSIX shell. An edit has none, since it keeps settings that no flag gives. */
  command?: string;
}

export type CheckedJob = Checked<UnderstoodJob> & {
  /** What `--products` is when left out, which depends on other flags. */
  standardProducts: string;
};

export interface RunForm {
  flags: Flags;
  dryRun?: boolean;
}

export interface ScheduleForm {
  /** With `name`. */
  flags: Flags;
  /** Replaces the schedule of that name. The settings file then has no say. */
  edit?: boolean;
  /** Refuses an edit if the schedule has changed since. Without it, an edit never resumes one. */
  revision?: string;
}

export interface ScheduleSettings {
  schedule: ScheduleSummary;
  /** Those that would make it again. */
  flags: Flags;
  revision: string;
}

export interface FileCounts {
  found: number;
  used: number;
  failed: number;
  skipped: number;
}

/** What a dry run found. */
export interface RunPlan {
  products: { product: string; period: string; status: 'built' | 'reused' | 'planned' }[];
  granules: FileCounts;
  atmosphere?: FileCounts;
  batches: { built: number; reused: number };
  downloads?: { granules: number; bytes: number };
  /** The first few. */
  notes: string[];
  errors: string[];
}

/** There is no plan while the dry run goes on. */
export interface RunPreview {
  plan?: RunPlan;
}

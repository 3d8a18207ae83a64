/** A schedule, as `schedule list --json` gives it. Times are ISO, in UTC. */
export interface ScheduleSummary {
  name: string;
  store: string;
  sensor: string;
  source: string;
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
  /** Runs that were due while the server was down for longer than the catch-up. */
  missed: number;
  /** Runs that were due while the last was still going. */
  skipped: number;
}

export interface ScheduleList {
  schedules: ScheduleSummary[];
}

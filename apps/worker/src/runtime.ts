// Where the logs and the metrics of this process's workers go.
import {
  DefaultLogger,
  IllegalStateError,
  makeTelemetryFilterString,
  Runtime,
  type LogEntry,
  type LogLevel,
} from '@temporalio/worker';

export type { LogEntry };

export interface Telemetry {
  /** Takes every entry from `INFO` up, in place of the console, which gets only errors. */
  log?: (entry: LogEntry) => void;
  /** `host:port`, at which Prometheus's text is served. */
  metricsAddress?: string;
}

const LEVELS: LogLevel[] = ['TRACE', 'DEBUG', 'INFO', 'WARN', 'ERROR'];

let installed = false;

/** A process has one runtime, whichever servers it meets. */
export function installRuntime({ log, metricsAddress }: Telemetry): void {
  if (installed) return;
  installed = true;
  const asked = LEVELS.find((name) => name === process.env.NEARBLUE_LOG?.toUpperCase());
  const core = asked ?? (log ? 'WARN' : 'ERROR');
  const options = {
    logger: new DefaultLogger(asked ?? (log ? 'INFO' : 'ERROR'), log),
    telemetryOptions: {
      logging: { filter: makeTelemetryFilterString({ core, other: 'ERROR' }), forward: {} },
      metrics: metricsAddress
        ? { prometheus: { bindAddress: metricsAddress, useSecondsForDurations: true } }
        : undefined,
    },
    // The command decides what a signal means.
    shutdownSignals: [],
  };
  try {
    Runtime.install(options);
  } catch (error) {
    // A program that calls the library may have its own, which then serves both.
    if (!(error instanceof IllegalStateError)) throw error;
  }
}

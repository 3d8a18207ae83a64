// Progress and logs go to stderr, so that stdout holds only the result.
import { once, type Caller, type Progress } from '@nearblue/sdk/commands';
import { onInterrupt } from './signals';

const BAR_WIDTH = 20;

/** Of what Temporal adds to an entry, this is enough to find its run. */
const LOGGED = /^(workflowId|workflowType|activityType|attempt|taskQueue|ms|state|error)$/;

let statusShown = false;
let lastStatus = '';

/** File names are users' text. A control character in one must not drive the terminal or break the line. */
export function printable(text: string): string {
  return text.replace(
    /\p{Cc}/gu,
    (character) => `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`,
  );
}

function clearStatus(): void {
  if (statusShown) process.stderr.write('\r\x1b[K');
  statusShown = false;
}

/** Whether each line of stderr is one JSON object. */
let structured = false;

function logJson(level: string, message: string, fields: object = {}): void {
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

/** Rewrites one line on a terminal. In a log, it writes a line for each new stage instead. */
function showStatus(stage: string, detail = ''): void {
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

function print(text: string): void {
  clearStatus();
  process.stdout.write(`${text}\n`);
}

export const printJson = (value: object) => print(JSON.stringify(value, null, 2));

export function printLines(lines: readonly string[]): void {
  if (lines.length > 0) print(lines.map((line) => printable(line).trimEnd()).join('\n'));
}

function showProgress({ stage, detail, training }: Progress): void {
  if (training) {
    const { network, epoch, epochs, loss, validationLoss } = training;
    const bar = '#'.repeat(Math.round((BAR_WIDTH * epoch) / epochs)).padEnd(BAR_WIDTH, '-');
    const losses = `loss ${loss.toPrecision(3)} (val ${validationLoss.toPrecision(3)})`;
    showStatus(`${network} [${bar}] ${epoch}/${epochs}, ${losses}`);
  } else if (stage !== 'started') showStatus(stage, detail);
}

const logEntry: Caller['log'] = ({ level, message, meta = {} }) => {
  const fields = Object.entries<unknown>(meta).filter(([name]) => LOGGED.test(name));
  logJson(level.toLowerCase(), message, Object.fromEntries(fields));
};

/** The terminal, as the caller of an operation. */
export function terminalCaller(json: boolean, logFormat?: string): Caller {
  structured = logFormat?.trim().toLowerCase() === 'json';
  return {
    say,
    sayOnce: once(say),
    show: (lines) => (json ? lines.forEach((line) => say(line.trimEnd())) : printLines(lines)),
    progress: showProgress,
    live: process.stderr.isTTY,
    onCancel: onInterrupt,
    log: structured ? logEntry : undefined,
  };
}

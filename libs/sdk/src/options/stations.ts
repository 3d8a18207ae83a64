// The flags of the commands that read stations.
import { statSync } from 'node:fs';
import { homedir } from 'node:os';
import { resolve } from 'node:path';
import { choose, InputError } from '@nearblue/core/errors';
import { dashed } from '@nearblue/core/text';
import {
  DATE_ORDERS,
  describeColumns,
  parseColumnChoices,
  parseCondition,
  parseZoneOrHours,
  type ColumnsUsed,
  type Selecting,
  type TableSummary,
} from '@nearblue/insitu';
import type { Protocol } from '@nearblue/jobs';
import { PROTOCOLS, STATISTICS } from '@nearblue/matchup';
import { keyOf } from '@nearblue/store';
import type { Caller, Options } from '../caller';
import type { Flags } from '../schemas';
import { flagsOf } from './request';
import { parseShare } from './values';

const MAX_BOX = 25;

/** The least and the greatest value of each of a protocol's numbers. */
const RANGES = {
  box: [1, MAX_BOX],
  maxHours: [0, 240],
  maxKm: [0, 150],
  minPixels: [1, MAX_BOX ** 2],
  outlierSd: [1, 100],
  maxCv: [0, 100],
  minScore: [0, 1],
};

function numberFor(options: Flags, name: keyof typeof RANGES): number | undefined {
  const [text, [least, most]] = [options[name], RANGES[name]];
  if (text === undefined) return undefined;
  const value =
    text.trim() === '' ? NaN : Number(name === 'box' ? text.replace(/^(\d+)x\1$/i, '$1') : text);
  const kind =
    name === 'box' ? 'an odd number' : name === 'minPixels' ? 'a whole number' : 'a number';
  const fits = name === 'box' ? value % 2 === 1 : name !== 'minPixels' || Number.isInteger(value);
  if (fits && value >= least && value <= most) return value;
  throw new InputError(`--${dashed(name)} ${text}: give ${kind} from ${least} to ${most}.`);
}

/** The named protocol, with each value that a flag gives in place of its own. */
export function protocolOf(options: Flags): Protocol {
  const names = PROTOCOLS.map(({ name }) => name);
  const named = PROTOCOLS[names.indexOf(choose('protocol', options.protocol ?? names[0], names))];
  const limit = (name: 'maxKm' | 'maxCv' | 'minScore') =>
    options[name] === 'none' ? undefined : (numberFor(options, name) ?? named[name]);
  const { flags = named.flags, allowFlags } = flagsOf(options);
  const box = numberFor(options, 'box') ?? named.box;
  const protocol = {
    name: named.name,
    flags: flags.filter((flag) => !allowFlags.includes(flag)),
    minValid:
      options.minValid === undefined ? named.minValid : parseShare('--min-valid', options.minValid),
    minPixels: numberFor(options, 'minPixels') ?? Math.min(named.minPixels, box ** 2),
    outlierSd: numberFor(options, 'outlierSd') ?? named.outlierSd,
    box,
    maxHours: numberFor(options, 'maxHours') ?? named.maxHours,
    statistic: choose('statistic', options.statistic ?? named.statistic, STATISTICS),
    maxCv: limit('maxCv'),
    minScore: limit('minScore'),
    maxKm: limit('maxKm'),
  };
  if (protocol.minPixels > box ** 2)
    throw new InputError(
      `--min-pixels ${protocol.minPixels} is more than a box of ${box} x ${box} has. Lower it, or raise --box.`,
    );
  return keyOf(protocol) === keyOf(named)
    ? named
    : { ...protocol, name: `${named.name} (changed)` };
}

function zoneOf(text: string) {
  const zone = parseZoneOrHours(text.trim());
  if (zone !== undefined) return zone;
  throw new InputError(
    `--time-zone ${text} does not name one zone. Give an offset or a name, such as UTC-4, +05:30 or America/New_York.`,
  );
}

export function selectingOf({
  dateOrder,
  timeZone,
  sheet,
  column = [],
  where = [],
  say,
}: Options): Selecting {
  return {
    say,
    sheet,
    columns: parseColumnChoices(column),
    timeZone: timeZone === undefined ? undefined : zoneOf(timeZone),
    dateOrder: dateOrder === undefined ? undefined : choose('date order', dateOrder, DATE_ORDERS),
    where: where.map(parseCondition),
  };
}

/** The path for a result, which must not be one of the inputs. */
export function outputPath(out: string, inputs: readonly string[]): string {
  const path = resolve(out.replace(/^~(?=\/)/, homedir()));
  const identify = (file: string) => {
    try {
      const { dev, ino } = statSync(file);
      return `${dev}:${ino}`;
    } catch {
      return undefined;
    }
  };
  const own = identify(path);
  if (own && inputs.map(identify).includes(own))
    throw new InputError(`--out would overwrite the input ${path}. Give it another name.`);
  return path;
}

/** Says how a table was read. `wanted` is what its columns are looked at for: by default, all three. */
export function sayNotes(
  { say }: Caller,
  { file, columnsUsed = {}, notes, rows, stations }: TableSummary,
  wanted?: readonly (keyof ColumnsUsed)[],
): void {
  const { line, warnings } = describeColumns(columnsUsed, wanted);
  if (line) say(`${file}: ${line}`);
  for (const warning of warnings) say(`warning: ${file}: ${warning}`);
  for (const note of notes) say(`${file}: ${note}`);
  if (stations < rows)
    say(
      `${file}: ${rows - stations} rows repeat an earlier one, which leaves ${stations} distinct stations.`,
    );
}

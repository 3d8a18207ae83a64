// The irradiance table's two files: a card, and the values at its nodes.
import { createHash } from 'node:crypto';

export const TABLE_FORMAT_VERSION = 1;
export const TABLE_FOLDER = 'models/irradiance';
/** Not `card.json`, which marks a network to the registry. */
export const TABLE_CARD_FILE = 'table.json';
export const TABLE_VALUES_FILE = 'table.bin';

/** The nodes, rising. Values run by profile, then by these in order, then by channel. */
export interface TableAxes {
  ozoneDu: readonly number[];
  aot550: readonly number[];
  lwpGm2: readonly number[];
  sunZenithDeg: readonly number[];
}

export interface TableCard {
  formatVersion: number;
  id: string;
  profiles: readonly string[];
  axes: TableAxes;
  channels: readonly string[];
  encoding: string;
  physics: Record<string, unknown>;
  credits: Record<string, string>;
}

export interface TableFiles {
  card: TableCard;
  values: Uint8Array;
}

const STEPS_PER_E = 1024;
const LEAST_LOG = -54;
const GREATEST_CODE = 65_535;
export const ENCODING = `uint16, little-endian; value = exp(code / ${STEPS_PER_E} - ${-LEAST_LOG})`;

export function encode(value: number): number {
  const code = Math.round((Math.log(value) - LEAST_LOG) * STEPS_PER_E);
  if (!(code >= 0 && code <= GREATEST_CODE)) throw new RangeError(`No code holds ${value}.`);
  return code;
}

const EVERY_32ND = Float64Array.from({ length: (GREATEST_CODE + 1) / 32 }, (_, i) =>
  Math.exp((32 * i) / STEPS_PER_E + LEAST_LOG),
);

/** Takes fractions of a code too. It is within 1e-5 of the exponential, and several times faster. */
export function decode(code: number): number {
  const i = code >> 5;
  const rest = (code - 32 * i) * (1 / STEPS_PER_E);
  return EVERY_32ND[i] * (1 + rest * (1 + 0.5 * rest));
}

/** A hash of the values and of all that is needed to read them. */
export function tableId(card: Omit<TableCard, 'id'>, values: Uint8Array): string {
  const { formatVersion, profiles, axes, channels, encoding } = card;
  return createHash('sha256')
    .update(JSON.stringify([formatVersion, profiles, axes, channels, encoding]))
    .update(values)
    .digest('hex')
    .slice(0, 16);
}

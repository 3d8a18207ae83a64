// What a record is, and its periods.
import { InputError } from '@nearblue/core/errors';
import { mapGrid } from '@nearblue/core/grid';
import {
  calendarOf,
  extentOf,
  periodsLike,
  periodsPerYear,
  type Period,
} from '@nearblue/core/periods';
import { VARIABLE_PREFIX, type RecordSpec } from '@nearblue/jobs';
import { reads, REFLECTANCE } from '@nearblue/products';
import type { OffsetKind } from '@nearblue/science/merging';
import { bandName, findSensor } from '@nearblue/sensors';
import {
  backupKey,
  getBackedUp,
  keyOf,
  relocate,
  updateBackedUp,
  type Store,
} from '@nearblue/store';

/** Raise it with any change to how sensors are shifted, corrected or merged. */
export const MERGING_VERSION = 1;

export const RECORDS = 'records';
export const RECORD_NAME = /^\w[\w.-]{0,63}$/;
/** So many periods share their chunks, and are planned and written together. */
export const BLOCK_LENGTH = 12;
export const MOST_PERIODS = 4096;
/** From here on, reflectance is too near zero for a ratio. */
const RED_NM = 600;

/** The sensor against which another is corrected, and the names of the periods that say how. */
export interface Calibration {
  reference: string;
  periods: string[];
}

export interface StoredSpec extends RecordSpec {
  /** By subject, and then by sensor. */
  calibration?: Partial<Record<string, Partial<Record<string, Calibration>>>>;
}

export const recordFolder = (name: string) => `${RECORDS}/${name}`;
const specKey = (name: string) => `${recordFolder(name)}/record.json`;

export async function readSpec(store: Store, name: string): Promise<StoredSpec | undefined> {
  const spec = RECORD_NAME.test(name)
    ? await getBackedUp<StoredSpec>(store, specKey(name))
    : undefined;
  return spec && { ...relocate(store, spec, spec.asked.store), name };
}

export const saveSpec = (store: Store, spec: StoredSpec) =>
  updateBackedUp<StoredSpec>(store, specKey(spec.name), (before) =>
    before && keyOf(before) === keyOf(spec) ? undefined : spec,
  );

export async function listRecords(store: Store): Promise<string[]> {
  const names: string[] = [];
  for (const name of await store.folders(RECORDS))
    if ((await store.has(specKey(name))) || (await store.has(backupKey(specKey(name)))))
      names.push(name);
  return names;
}

export async function requireSpec(store: Store, name: string): Promise<StoredSpec> {
  const spec = await readSpec(store, name);
  if (spec) return spec;
  const names = await listRecords(store);
  throw new InputError(
    `There is no record named ${name.slice(0, 80)}. ${names.length > 0 ? `The store has ${names.join(', ')}.` : 'Check --store.'} "nearblue record" with --sensors and --period makes one.`,
  );
}

export type Timeline = Pick<RecordSpec, 'first' | 'length'>;

export function periodsOf({ first, length }: Timeline): Period[] {
  const at = periodsLike(first);
  return Array.from({ length }, (_, i) => at(i));
}

export const rangeName = ({ first, length }: Timeline) =>
  `${first}..${periodsLike(first)(length - 1).name}`;
export const blockCount = ({ length }: Timeline) => Math.ceil(length / BLOCK_LENGTH);
export const inBlock = <T>(all: readonly T[], block: number) =>
  all.slice(block * BLOCK_LENGTH, (block + 1) * BLOCK_LENGTH);
export const gridOf = ({ resolution = '1deg', asked }: RecordSpec) =>
  mapGrid(resolution, asked.bbox);

/** Its place in the year, from 0, by the month in which it ends. */
export const seasonOf = (period: Period) =>
  Math.floor(((calendarOf(extentOf(period).last).month - 1) * periodsPerYear(period.name)) / 12);

/** What is merged: reflectance, and each variable. They are named as their products' folders are. */
export const subjectsOf = ({ products, variables }: RecordSpec) => [
  ...(reads(products, 'granules') ? [REFLECTANCE] : []),
  ...variables.map((name) => VARIABLE_PREFIX + name),
];

export const variableIn = (subject: string) =>
  subject.startsWith(VARIABLE_PREFIX) ? subject.slice(VARIABLE_PREFIX.length) : undefined;

export interface Band {
  name: string;
  kind: OffsetKind;
}

/** The reference's bands, or the one variable. */
export function bandsOf({ reference }: RecordSpec, subject: string): Band[] {
  const variable = variableIn(subject);
  if (variable) return [{ name: variable, kind: 'ratio' }];
  return findSensor(reference).bandsNm.map((nm) => ({
    name: bandName(nm),
    kind: nm < RED_NM ? 'ratio' : 'difference',
  }));
}

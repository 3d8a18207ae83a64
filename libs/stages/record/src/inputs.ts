// The sums and the ancillary data behind each block of a record. With them, it needs no source.
import { periodsLike } from '@nearblue/core/periods';
import type { AncillaryUsed, GranulesUsed, MapVariable, RecordSpec } from '@nearblue/jobs';
import { asAbsent, getBackedUp, keyOf, updateBackedUp, type Store } from '@nearblue/store';
import { BLOCK_LENGTH, blockCount, inBlock, periodsOf, recordFolder } from './spec';

/** One sensor's granules of one subject and period. */
export interface SensorSums extends GranulesUsed {
  period: string;
  subject: string;
  sensor: string;
  /** The number of near-real-time files, and of those that failed. */
  nrt: number;
  failed: number;
  /** What the files say of a variable. */
  attributes?: MapVariable['attributes'];
}

export interface PeriodAncillary extends Pick<
  AncillaryUsed,
  'spans' | 'steps' | 'simulated' | 'report'
> {
  period: string;
}

export interface BlockInputs {
  /** Hashes of the settings by which files are summed, and of all that says which to look for. */
  sameSums: string;
  search: string;
  /** The names of the periods that have been looked for. */
  periods: string[];
  sums: SensorSums[];
  ancillary: PeriodAncillary[];
  /** Why a period's files would not do. What it had before stays. */
  refusals: { period: string; message: string }[];
}

/** By its first period, since the blocks change when a record gains earlier periods. */
export const inputsKey = ({ name, first }: RecordSpec, block: number) =>
  `${recordFolder(name)}/inputs/${periodsLike(first)(block * BLOCK_LENGTH).name}.json`;

export const readInputs = (store: Store, spec: RecordSpec, block: number) =>
  getBackedUp<BlockInputs>(store, inputsKey(spec, block));

export const saveInputs = (store: Store, spec: RecordSpec, block: number, inputs: BlockInputs) =>
  updateBackedUp(store, inputsKey(spec, block), () => inputs);

/** Stores the inputs again in the blocks of a record that starts earlier, since their files may be gone. */
export async function regroupInputs(
  store: Store,
  before: RecordSpec,
  now: RecordSpec,
): Promise<void> {
  const blocks: BlockInputs[] = [];
  for (let block = 0; block < blockCount(before); block++)
    blocks.push(...[(await readInputs(store, before, block).catch(asAbsent(store))) ?? []].flat());
  const alike = blocks.filter(({ search }) => search === blocks[0].search);
  for (let block = 0; block < blockCount(now); block++) {
    const names = inBlock(periodsOf(now), block).map(({ name }) => name);
    const own = <T extends { period: string }>(all: T[]) =>
      all.filter(({ period }) => names.includes(period));
    const periods = alike.flatMap((one) => one.periods).filter((name) => names.includes(name));
    if (periods.length === 0) continue;
    await saveInputs(store, now, block, {
      ...{ ...alike[0], periods, sums: own(alike.flatMap(({ sums }) => sums)) },
      ancillary: own(alike.flatMap(({ ancillary }) => ancillary)),
      refusals: own(alike.flatMap(({ refusals }) => refusals)),
    });
  }
}

/** All that decides a sensor's means. */
export const sumsKey = ({ recipe, batches }: SensorSums) =>
  keyOf([recipe, batches.map(({ key }) => key)]);

/** The keys of the sums, spans and reports that must stay. */
export const keysBehind = ({ sums, ancillary }: BlockInputs) => [
  ...sums.flatMap(({ batches, report }) => [...batches.map(({ key }) => key), report]),
  ...ancillary.flatMap(({ spans, report }) => [...spans.map(({ key }) => key), report]),
];

import type { AirWork } from '@nearblue/ancillary';
import { downloads, pixels } from './activities';
import { upTo } from './fan-out';
import type { Tracker } from './progress';

/** A download is deleted once it is read, so this bounds the space that they take. */
const GROUPS_AT_ONCE = 4;
/** More files than this go several to an activity, which bounds the history. */
const MOST_GROUPS = 400;
const SPANS_AT_ONCE = 32;

/** Downloads the files that the store has not seen, and brings their fields to one grid. */
export async function readAtmosphere(
  store: string,
  { key, files }: NonNullable<AirWork['unread']>,
  progress: Tracker,
): Promise<void> {
  const perGroup = Math.ceil(files / MOST_GROUPS);
  await progress.stage(
    'reading the atmosphere',
    upTo(Math.ceil(files / perGroup)),
    GROUPS_AT_ONCE,
    (group) =>
      downloads.readAirFiles(store, {
        unread: key,
        from: group * perGroup,
        to: (group + 1) * perGroup,
      }),
  );
}

export async function computeDays(
  store: string,
  { spans }: AirWork,
  progress: Tracker,
): Promise<void> {
  await progress.stage("working out each day's light", spans, SPANS_AT_ONCE, (key) =>
    pixels.computeSpan(store, { key }),
  );
}

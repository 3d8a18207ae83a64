import { InputError } from '@nearblue/core/errors';
import type { GranuleHeader } from '@nearblue/satellite/granules';
import type { PeriodJob } from '@nearblue/jobs';
import { findSensor, matchBands } from '@nearblue/sensors';
import type { Store } from '@nearblue/store';
import type { Inspection } from '../inspect';
import { promisesEveryBand } from './assume';
import { obtain, type Fetcher } from './fetch';
import { dataKey, hold } from './holds';
import { recordInspected, type Inspected } from './knowledge';
import type { Remote } from './listing';

/** So much of what planning opens is held for binning. The rest is downloaded again then. */
const MAX_HELD_BYTES = 4 * 2 ** 30;
const SAMPLES_TO_TRY = 5;

type Open = (granule: Remote) => Promise<Inspection>;

/** Opens granules for planning, unless `looks` has them, and records what it finds. */
export function opener(
  store: Store,
  job: PeriodJob,
  fetcher: Fetcher,
  looks: Map<string, Inspected>,
): Open {
  let heldBytes = job.settings.dryRun ? Infinity : 0;
  return async ({ file }) => {
    const known = looks.get(file.id);
    if (known?.findings) return known.findings;
    if (known?.doubted) await store.remove(dataKey(file));
    const holding = heldBytes < MAX_HELD_BYTES;
    heldBytes += file.size;
    if (holding) await hold(store, file, fetcher.fetching);
    const findings = await obtain(
      store,
      file,
      fetcher,
      ({ header }) => holding && header !== undefined,
    );
    const look = { findings, doubted: known?.doubted === true || !findings.header };
    await recordInspected(store, fetcher.fetching, file, look);
    looks.set(file.id, look);
    return findings;
  };
}

/**
 * The first of a few members of a family, spread over the period, that is sound and lacks no band.
 * Failing that, one that is `incomplete`; or nothing, when every member has been opened anyway.
 */
export async function chooseSample(
  members: readonly Remote[],
  job: PeriodJob,
  open: Open,
): Promise<{ header: GranuleHeader; incomplete?: boolean } | undefined> {
  const sensor = findSensor(job.settings.sensor);
  const tries = Math.min(SAMPLES_TO_TRY, members.length);
  let incomplete: GranuleHeader | undefined;
  let failure = '';
  for (let i = 0; i < tries; i++) {
    const member = members[Math.floor(((i + 0.5) * members.length) / tries)];
    const { header, problem = 'not what its name says.' } = await open(member);
    if (header?.sensor !== sensor.id || header.level !== member.claims?.level)
      failure = `${member.file.path}: ${problem}`;
    else if (!promisesEveryBand(member) || matchBands(sensor, header.variables).every(Boolean))
      return { header };
    else incomplete ??= header;
  }
  if (tries === members.length) return undefined;
  if (incomplete) return { header: incomplete, incomplete: true };
  throw new InputError(
    `The first ${tries} downloads for ${job.period.name} all failed, so no more were tried. The last was ${failure}`,
  );
}

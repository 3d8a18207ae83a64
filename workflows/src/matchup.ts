import type { MatchupJob, MatchupResult } from '@nearblue/jobs';
import type { MatchupWork } from '@nearblue/matchup';
import { continueAsNew } from '@temporalio/workflow';
import { downloads, pixels, planning } from './activities';
import { upTo } from './fan-out';
import { announcingFailure } from './notices';
import { trackProgress } from './progress';

const GROUPS_AT_ONCE = 16;
const GRANULES_PER_GROUP = 4;

/** What one run leaves to the next. Each reads so many groups and continues as new, which bounds its history. */
export interface MatchupState {
  work?: MatchupWork;
  read?: number;
  groupsPerRun?: number;
}

/** Finds the granules that can hold each station, reads each once, and gives every station its box or its reason. */
export const matchup = (job: MatchupJob, state: MatchupState = {}) =>
  announcingFailure(job.settings, () => matchSteps(job, state));

async function matchSteps(job: MatchupJob, state: MatchupState): Promise<MatchupResult> {
  const { store } = job.settings;
  const { read = 0, groupsPerRun = 400 } = state;
  const progress = trackProgress();
  progress.show({ stage: 'finding granules for the stations', done: 0, total: 0 });
  const work = state.work ?? (await planning.planMatchup(store, job));
  const { plan, pending, downloadLanes } = work;

  const perGroup = Math.min(GRANULES_PER_GROUP, Math.ceil(pending / GROUPS_AT_ONCE)) || 1;
  const groups = Math.min(groupsPerRun, Math.ceil((pending - read) / perGroup));
  await progress.stage(
    'extracting boxes',
    upTo(groups),
    downloadLanes ?? GROUPS_AT_ONCE,
    async (group) => {
      const range = { plan, from: read + group * perGroup, to: read + (group + 1) * perGroup };
      if (downloadLanes) await downloads.fetchVisits(store, range);
      await pixels.readVisits(store, range);
    },
  );
  const reached = read + groups * perGroup;
  if (reached < pending)
    return continueAsNew<typeof matchup>(job, { work, read: reached, groupsPerRun });
  return pixels.finishMatchup(store, { plan });
}

import type { Collocation, PeriodJob, StoredValidation } from '@nearblue/jobs';
import type { Work } from '@nearblue/graph/planning';
import { executeChild, workflowInfo } from '@temporalio/workflow';
import { pixels } from './activities';
import { matchup } from './matchup';
import type { Tracker } from './progress';

const REPORTS_AT_ONCE = 4;

/** Matches the period's stations, then stores a report with each published product. */
export async function validatePeriod(
  { settings, period, subject }: PeriodJob,
  insitu: Collocation,
  { plan, publish }: Work,
  progress: Tracker,
): Promise<(StoredValidation | undefined)[]> {
  const { store, sensor, source, earthdata, keepGranules, bbox } = settings;
  const variables = subject.variable ? [subject.variable] : undefined;
  progress.show({ stage: 'matching stations', done: 0, total: 0 });
  const matchups = await progress.child(`${workflowInfo().workflowId}/matchup`, (workflowId) =>
    executeChild(matchup, {
      workflowId,
      args: [
        {
          ...insitu,
          settings: { store, sensor, source, earthdata, keepGranules, bbox },
          period,
          variables,
        },
      ],
      staticSummary: `Matchups by the ${insitu.protocol.name} protocol`,
      cancellationType: 'WAIT_CANCELLATION_COMPLETED',
    }),
  );
  return progress.stage('validating', publish, REPORTS_AT_ONCE, (output) =>
    pixels.validateOutput(store, { plan, output, matchups }),
  );
}

// A verification's two halves. Between them, a run builds again what is damaged.
import { saveJobs, saveReport, type ScheduledVerification, type Verified } from '@nearblue/jobs';
import { requireRecord, type Store } from '@nearblue/store';
import { earthdataSettings } from '@nearblue/transfer/earthdata';
import { finishRepair, planRepair, recordsToRepair } from './repair';
import { firstOfEach, verifyStore, type Verification } from './verify';

export interface Conclusion {
  verified: Verified;
  /** What is left to the user. */
  messages: string[];
}

export async function concludeVerification(
  store: Store,
  { objects, bytes, older, damage }: Verification,
  repair: boolean,
): Promise<Conclusion> {
  const left = repair ? await finishRepair(store, firstOfEach(damage)) : undefined;
  const units = left && new Set(left.map(({ unit }) => unit));
  return {
    verified: {
      ...{ objects, bytes, unchecked: repair ? 0 : older, adopted: repair ? older : 0 },
      damaged: damage.map(({ unit, key, finding }) => ({
        path: store.locate(key),
        problem: finding,
        repaired: units?.has(unit) === false,
      })),
    },
    messages:
      left?.map(({ finding, cure }) => `${finding}, and was not repaired. ${cure}`) ??
      damage.slice(0, 1).map(({ finding }) => `${finding}. Run "nearblue verify --repair".`),
  };
}

/** Findings may be too many for a workflow to carry, so these give the keys of reports. */
async function checkStore(
  store: Store,
  { settings, repair, earthdata }: ScheduledVerification,
  { signal }: { signal?: AbortSignal },
) {
  const found = await verifyStore(store, { adopt: repair, signal });
  const context = {
    location: settings.store,
    earthdata: () => earthdataSettings(earthdata, process.env),
  };
  const jobs = repair ? await planRepair(store, firstOfEach(found.damage), context) : [];
  return {
    found: await saveReport(store, found),
    records: repair ? recordsToRepair(found.damage) : [],
    jobs: await saveJobs(store, settings.store, jobs),
  };
}

async function reportOnStore(store: Store, { found, repair }: { found: string; repair: boolean }) {
  const concluded = await concludeVerification(store, await requireRecord(store, found), repair);
  return { report: await saveReport(store, concluded), failure: concluded.messages.at(0) };
}

export const verificationTasks = { checkStore, reportOnStore };

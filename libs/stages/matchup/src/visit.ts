// Downloading and reading the passes of a plan, a few at a time.
import {
  fetchFiles,
  releaseScene,
  withPaths,
  type PathOf,
  type TaskContext,
} from '@nearblue/download';
import { BadFileError, StalePlanError } from '@nearblue/core/errors';
import { describeGranule, openMapped, selectPlanes, stepsOf } from '@nearblue/satellite/granules';
import { isRemote, type AtStep, type MatchupJob } from '@nearblue/jobs';
import { openNetcdf, textOf, type NetcdfFile } from '@nearblue/satellite/netcdf';
import { spanning } from '@nearblue/core/periods';
import { isBand } from '@nearblue/sensors';
import { putRecord, type Store } from '@nearblue/store';
import { showsUniformity } from './box-statistics';
import { extractBoxes } from './extract';
import { mapImage, swathImage } from './image';
import type { Extraction, Place } from './outcome';
import { wantedBy } from './plan';
import {
  boxesKey,
  failureKey,
  hasBoxes,
  loadMatchupPlan,
  loadPlaces,
  type MatchupPlan,
  type MatchupRef,
  type Visit,
} from './stored';

/** Positions in the plan's list of pending visits. */
export interface VisitRange extends MatchupRef {
  from: number;
  to: number;
}

const visitsIn = ({ pending, visits }: MatchupPlan, { from, to }: VisitRange) =>
  pending.slice(from, to).map((at) => visits[at]);

/** Opens each of a pass's files once, for all its stations. */
export async function extractFrom(
  sources: readonly ({ path: string } & AtStep)[],
  places: readonly Place[],
  job: MatchupJob,
): Promise<Extraction> {
  const files: NetcdfFile[] = [];
  try {
    for (const { path } of sources) files.push(await openNetcdf(path));
    const header = describeGranule(files[0], sources[0].path);
    if (header?.sensor !== job.settings.sensor || header.level === 'l3b')
      throw new BadFileError(
        `not a ${job.settings.sensor} swath or map, whatever its name says. Remove it.`,
      );
    const { simulated } = header;

    const image =
      header.level === 'l2'
        ? swathImage(files[0], header.scans)
        : mapImage(
            files.map((file, i) => openMapped(file, sources[i].step)),
            spanning(stepsOf(header)[sources[0].step ?? 0].header.days),
          );
    const [held, wanted] = [[...image.planes.keys()], wantedBy(job)];
    if (!held.some(wanted))
      throw new BadFileError(
        `it has no ${job.variables?.join(' or ') ?? 'reflectance'}. Check --variables.`,
      );
    const names = held.filter(
      (name) =>
        wanted(name) ||
        showsUniformity(name) ||
        (job.protocol.minScore !== undefined && isBand(name)),
    );
    const variables = selectPlanes(image.planes, names).map(({ variable }, at) => ({
      name: names[at],
      units: isBand(names[at]) ? 'sr-1' : textOf(variable, 'units'),
    }));
    return { variables, simulated, boxes: extractBoxes(image, places, names, job.protocol) };
  } finally {
    for (const file of files) file.close();
  }
}

const locate = ({ files }: Visit, pathOf: PathOf) =>
  Promise.all(
    files.map(async (file) => {
      const path = await pathOf(file);
      if (!path) throw new StalePlanError('its download was removed during the run');
      return { path, step: file.step };
    }),
  );

export async function fetchVisits(
  store: Store,
  range: VisitRange,
  context: TaskContext,
): Promise<void> {
  const plan = await loadMatchupPlan(store, range);
  const { fetching } = plan;
  if (!fetching) return;
  const neighbours = plan.visits.flatMap(({ files }) => files.filter(isRemote));
  for (const visit of visitsIn(plan, range)) {
    if (await hasBoxes(store, visit)) continue;
    const reason = await fetchFiles(store, visit.files.filter(isRemote), {
      ...context,
      fetching,
      neighbours,
    });
    if (reason) await putRecord(store, failureKey(range, visit), { reason });
  }
}

/** Stores each pass's boxes, or why it failed, and lets go of its download. */
export async function readVisits(store: Store, range: VisitRange): Promise<void> {
  const plan = await loadMatchupPlan(store, range);
  const places = await loadPlaces(store, plan.places);
  const visits = visitsIn(plan, range);
  const read = async (visit: Visit, pathOf: PathOf) => {
    try {
      const done = (await hasBoxes(store, visit)) || (await store.has(failureKey(range, visit)));
      if (!done)
        await putRecord(
          store,
          boxesKey(visit),
          await extractFrom(
            await locate(visit, pathOf),
            places.slice(visit.from, visit.to),
            plan.job,
          ),
        );
    } catch (error) {
      if (!(error instanceof BadFileError || error instanceof StalePlanError)) throw error;
      await putRecord(store, failureKey(range, visit), { reason: error.message });
    }
    await releaseScene(store, plan, visit);
  };
  await withPaths(
    store,
    visits.flatMap(({ files }) => files),
    async (pathOf) => {
      for (const visit of visits) await read(visit, pathOf);
    },
  );
}

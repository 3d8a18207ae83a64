// Downloading and reading the passes of a plan, a few at a time.
import { fetchFiles, pathOf, releaseScene, type Surroundings } from '@nearblue/download';
import { BadFileError, StalePlanError } from '@nearblue/errors';
import { describeGranule, selectPlanes } from '@nearblue/granules';
import { isRemote, type MatchupJob } from '@nearblue/jobs';
import { openNetcdf, textOf, type NetcdfFile } from '@nearblue/netcdf';
import { spanning } from '@nearblue/periods';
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
  paths: readonly string[],
  places: readonly Place[],
  job: MatchupJob,
): Promise<Extraction> {
  const files: NetcdfFile[] = [];
  try {
    for (const path of paths) files.push(await openNetcdf(path));
    const header = describeGranule(files[0], paths[0]);
    if (header?.sensor !== job.settings.sensor || header.level === 'l3b')
      throw new BadFileError(
        `not a ${job.settings.sensor} swath or map, whatever its name says. Remove it.`,
      );
    const { simulated } = header;

    const image =
      header.level === 'l2'
        ? swathImage(files[0], header.scans)
        : mapImage(files, spanning(header.days));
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

async function pathsOf(store: Store, { files }: Visit): Promise<string[]> {
  const paths = await Promise.all(files.map((file) => pathOf(store, file)));
  if (paths.includes(undefined))
    throw new StalePlanError('its download was removed during the run');
  return paths.filter((path) => path !== undefined);
}

export async function fetchVisits(
  store: Store,
  range: VisitRange,
  surroundings: Surroundings,
): Promise<void> {
  const plan = await loadMatchupPlan(store, range);
  const { fetching } = plan;
  if (!fetching) return;
  const neighbours = plan.visits.flatMap(({ files }) => files.filter(isRemote));
  for (const visit of visitsIn(plan, range)) {
    if (await store.has(boxesKey(visit))) continue;
    const reason = await fetchFiles(store, visit.files.filter(isRemote), {
      ...surroundings,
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
  for (const visit of visitsIn(plan, range)) {
    try {
      const done =
        (await store.has(boxesKey(visit))) || (await store.has(failureKey(range, visit)));
      if (!done)
        await putRecord(
          store,
          boxesKey(visit),
          await extractFrom(
            await pathsOf(store, visit),
            places.slice(visit.from, visit.to),
            plan.job,
          ),
        );
    } catch (error) {
      if (!(error instanceof BadFileError || error instanceof StalePlanError)) throw error;
      await putRecord(store, failureKey(range, visit), { reason: error.message });
    }
    await releaseScene(store, plan, visit);
  }
}

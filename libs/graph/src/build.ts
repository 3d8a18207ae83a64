// The tasks that build a plan's nodes. Each reads its nodes from the store, and hands them to their stage.
import {
  computeSpan,
  readAncillaryFiles,
  type Extracting,
  type SpanJob,
} from '@nearblue/ancillary';
import { batchTasks, fetchScenes } from '@nearblue/composite';
import { StalePlanError } from '@nearblue/core/errors';
import {
  loadNode,
  type MatchupResult,
  type NodeOf,
  type NodeRef,
  type PlanRef,
  type Publishing,
} from '@nearblue/jobs';
import { publishOutputs } from '@nearblue/publish';
import * as radiances from '@nearblue/radiances';
import type { Store } from '@nearblue/store';
import type { Caller } from '@nearblue/transfer';
import { validateOutput } from '@nearblue/validation';
import { buildMaps, finishMap, listParts, loadMaps, writePart, type NodeRefs } from './build-maps';
import { checked } from './checked';
import { clearFailures } from './status/failures';
import type { Step } from './work';
import { checkModels } from './models';

async function publishMaps(store: Store, input: NodeRefs & Publishing) {
  const { askedAt, plannedAt, replacing, anyModel } = input;
  const maps = await loadMaps(store, input);
  const publications = await publishOutputs(store, maps, (output) => {
    const replaced = replacing?.versions.filter(({ folder }) => folder === output.folder);
    return {
      askedAt,
      plannedAt,
      replaces: replaced?.length ? replaced.map(({ key }) => key) : undefined,
      keepsSettings: replacing?.keepsSettings,
      check: anyModel ? undefined : () => checkModels(store, output),
    };
  }).catch(async (error: unknown) => {
    // Some of the pointers may have moved.
    await clearFailures(store, maps).catch(() => undefined);
    throw error;
  });
  await clearFailures(store, maps);
  return publications;
}

const { countScenes, countScenesToBin, finishBatch, ...summing } = batchTasks;
const dayOf = (store: Store, ref: NodeRef) => loadNode<'orbits'>(store, ref);

/** Those that only read and write records. */
export const recordTasks = checked({
  countScenes,
  countScenesToBin,
  finishBatch,
  unreadOrbits: async (store: Store, ref: NodeRef) =>
    radiances.unreadOrbits(store, await dayOf(store, ref)),
  checkOrbits: async (store: Store, ref: NodeRef) => {
    await radiances.checkOrbits(store, await dayOf(store, ref));
  },
  listParts,
  publishMaps,
});

export const fetchTasks = checked({
  fetchScenes,
  readAncillaryFiles: async (store: Store, ref: NodeRef, context: Caller & Extracting) =>
    readAncillaryFiles(store, await loadNode<'ancillary-files'>(store, ref), context),
  readOrbit: async (
    store: Store,
    input: NodeRef & { orbit: number },
    context: Caller & radiances.ExtractingOrbits,
  ) => radiances.readOrbit(store, { ...(await dayOf(store, input)), orbit: input.orbit }, context),
});

const buildSpan = async (store: Store, ref: NodeRef) =>
  computeSpan(store, (await loadNode<'span'>(store, ref)) as NodeOf<'span'> & SpanJob);

/** Of mapped files on this disk. */
async function buildBatch(store: Store, ref: NodeRef): Promise<void> {
  const pieces = [];
  for (const tileRow of await summing.batchRows(store, ref)) {
    const row = await summing.sumBatchRow(store, { ...ref, tileRow });
    if (row.damaged) throw new StalePlanError('Granules keep turning out to be damaged');
    pieces.push(...row.pieces);
  }
  await finishBatch(store, { ...ref, pieces });
}

/** The steps of a small plan in one task, since each further one would cost more than its work. */
async function buildAtOnce(store: Store, { steps, ...ref }: PlanRef & { steps: Step[] }) {
  for (const { kind, nodes } of steps) {
    const build = kind === 'sums' ? buildBatch : kind === 'span' ? buildSpan : undefined;
    if (build) for (const node of nodes) await build(store, { ...ref, node });
    else await buildMaps(store, { ...ref, nodes });
  }
}

export const pixelTasks = checked({
  ...summing,
  buildAtOnce,
  computeSpan: buildSpan,
  collocateDay: async (store: Store, ref: NodeRef) =>
    radiances.collocateDay(store, await loadNode<'collocation'>(store, ref)),
  writePart,
  finishMap,
  async reportOnMap(store: Store, input: NodeRef & { stations?: string }) {
    const map = await loadNode<'radiance-map' | 'radiance-mean'>(store, input);
    return map.report && radiances.reportRadiances(store, map, map.report, input.stations);
  },
  validateMap: async (store: Store, input: NodeRef & { matchups: MatchupResult }) =>
    validateOutput(store, await loadNode<'composite' | 'retrieval'>(store, input), input.matchups),
});

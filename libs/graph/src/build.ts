// The tasks that build a plan's nodes. Each reads its nodes from the store, and hands them to their stage.
import {
  computeSpan,
  readAncillaryFiles,
  type Extracting,
  type SpanJob,
} from '@nearblue/ancillary';
import { batchTasks, compositeParts, fetchScenes, writeCompositePart } from '@nearblue/composite';
import { tilesDown } from '@nearblue/core/grid';
import {
  loadNode,
  PLANS,
  type MapKind,
  type MatchupResult,
  type NodeOf,
  type NodeRef,
  type Output,
  type Part,
  type PlanRef,
  type Publishing,
  type Written,
} from '@nearblue/jobs';
import { finishOutput, publishOutputs } from '@nearblue/publish';
import * as radiances from '@nearblue/radiances';
import { retrievalParts, writeAncillaryPart, writeRetrievalPart } from '@nearblue/retrieval';
import { keyOf, putRecord, requireRecord, type Store } from '@nearblue/store';
import type { Caller } from '@nearblue/transfer';
import { validateOutput } from '@nearblue/validation';
import { checked } from './checked';
import { clearFailures } from './status/failures';
import { checkModels } from './models';

type NodeRefs = PlanRef & { nodes: number[] };

/** A part of some maps that are written in one pass. */
type MapPart = Part & Pick<NodeRefs, 'nodes'>;

interface MapBuilder<Node> {
  /** Nodes with the same one are written together. Left out, each is on its own. */
  pass?(node: Node): string;
  parts(store: Store, node: Node): Promise<Part[]> | Part[];
  write(store: Store, nodes: Node[], part: Part): Promise<Written[] | Written>;
}

const everyRow = (_store: Store, { tiling }: Output): Part[] =>
  Array.from({ length: tilesDown(tiling) }, (_, tileRow) => ({ tileRow }));

const MAP_BUILDERS: { [Kind in MapKind]: MapBuilder<NodeOf<Kind>> } = {
  composite: {
    parts: compositeParts,
    write: (store, [node], part) => writeCompositePart(store, node, part),
  },
  retrieval: {
    pass: ({ composite }) => composite.key,
    parts: retrievalParts,
    write: writeRetrievalPart,
  },
  'ancillary-map': {
    parts: everyRow,
    write: (store, [node], part) => writeAncillaryPart(store, node, part),
  },
  'radiance-map': {
    parts: everyRow,
    write: (store, [node], part) => radiances.writeDayPart(store, node, part),
  },
  'radiance-mean': {
    parts: everyRow,
    write: (store, [node], part) => radiances.writeMeanPart(store, node, part),
  },
};

const builderOf = ({ kind }: NodeOf<MapKind>): MapBuilder<NodeOf<MapKind>> => MAP_BUILDERS[kind];

const loadMaps = (store: Store, { nodes, ...ref }: NodeRefs) =>
  Promise.all(nodes.map((node) => loadNode<MapKind>(store, { ...ref, node })));

async function listParts(store: Store, input: NodeRefs): Promise<MapPart[]> {
  const maps = await loadMaps(store, input);
  const passes = maps.map((map) => builderOf(map).pass?.(map) ?? map.key);
  const parts: MapPart[] = [];
  for (const pass of new Set(passes)) {
    const [first, nodes] = [
      maps[passes.indexOf(pass)],
      input.nodes.filter((_, i) => passes[i] === pass),
    ];
    for (const part of await builderOf(first).parts(store, first)) parts.push({ ...part, nodes });
  }
  return parts;
}

/** What a part wrote of each of its maps, by the node's number. The checksums are too many for a workflow to carry. */
type PartRecord = { written: Partial<Record<number, Written>> };

/** Gives the name of its record. */
async function writePart(store: Store, input: PlanRef & MapPart): Promise<string> {
  const maps = await loadMaps(store, input);
  const each = [await builderOf(maps[0]).write(store, maps, input)].flat();
  const written = Object.fromEntries(input.nodes.map((node, i) => [node, each[i]]));
  const name = keyOf(input);
  await putRecord(store, partKey(input, name), { written });
  return name;
}

const partKey = ({ plan }: PlanRef, name: string) => `${PLANS}/${plan}/part-${name}.json`;

async function finishMap(store: Store, input: NodeRef & { parts: string[] }): Promise<void> {
  const whole: Written = { checksums: {}, cells: 0 };
  for (const name of input.parts) {
    const own = (await requireRecord<PartRecord>(store, partKey(input, name))).written[input.node];
    Object.assign(whole.checksums, own?.checksums);
    whole.cells += own?.cells ?? 0;
  }
  await finishOutput(store, await loadNode<MapKind>(store, input), whole);
}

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

export const pixelTasks = checked({
  ...summing,
  computeSpan: async (store: Store, ref: NodeRef) =>
    computeSpan(store, (await loadNode<'span'>(store, ref)) as NodeOf<'span'> & SpanJob),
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

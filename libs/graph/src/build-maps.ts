// Writes a plan's maps part by part, and then checks each against what was written.
import { tilesDown } from '@nearblue/core/grid';
import {
  loadNode,
  PLANS,
  type MapKind,
  type NodeOf,
  type NodeRef,
  type Output,
  type Part,
  type PlanRef,
  type Written,
} from '@nearblue/jobs';
import { finishOutput } from '@nearblue/publish';
import * as radiances from '@nearblue/radiances';
import { writeAncillaryPart } from '@nearblue/retrieval';
import { keyOf, putRecord, requireRecord, type Store } from '@nearblue/store';
import { compositePass } from './pass';

export type NodeRefs = PlanRef & { nodes: number[] };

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
  composite: compositePass,
  retrieval: compositePass,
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

export const loadMaps = (store: Store, { nodes, ...ref }: NodeRefs) =>
  Promise.all(nodes.map((node) => loadNode<MapKind>(store, { ...ref, node })));

export async function listParts(store: Store, input: NodeRefs): Promise<MapPart[]> {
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

async function writeTiles(store: Store, input: PlanRef & MapPart): Promise<PartRecord> {
  const maps = await loadMaps(store, input);
  const each = [await builderOf(maps[0]).write(store, maps, input)].flat();
  return { written: Object.fromEntries(input.nodes.map((node, i) => [node, each[i]])) };
}

/** Gives the name of its record. */
export async function writePart(store: Store, input: PlanRef & MapPart): Promise<string> {
  const name = keyOf(input);
  await putRecord(store, partKey(input, name), await writeTiles(store, input));
  return name;
}

const partKey = ({ plan }: PlanRef, name: string) => `${PLANS}/${plan}/part-${name}.json`;

function wholeOf(parts: readonly PartRecord[], node: number): Written {
  const whole: Written = { checksums: {}, cells: 0 };
  for (const { written } of parts) {
    Object.assign(whole.checksums, written[node]?.checksums);
    whole.cells += written[node]?.cells ?? 0;
  }
  return whole;
}

export async function finishMap(store: Store, input: NodeRef & { parts: string[] }): Promise<void> {
  const parts = await Promise.all(
    input.parts.map((name) => requireRecord<PartRecord>(store, partKey(input, name))),
  );
  await finishOutput(store, await loadNode<MapKind>(store, input), wholeOf(parts, input.node));
}

/** All of that in one task, which keeps the parts' records in memory. */
export async function buildMaps(store: Store, input: NodeRefs): Promise<void> {
  const [maps, parts] = [await loadMaps(store, input), [] as PartRecord[]];
  for (const part of await listParts(store, input))
    parts.push(await writeTiles(store, { ...input, ...part }));
  for (const [i, map] of maps.entries())
    await finishOutput(store, map, wholeOf(parts, input.nodes[i]));
}

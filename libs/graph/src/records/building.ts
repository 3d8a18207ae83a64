// The tasks that build what a record's plan names.
import type { PlanRef, RecordSpec } from '@nearblue/jobs';
import { publishCube, type Cube } from '@nearblue/record';
import * as build from '@nearblue/record/build';
import { putRecord, requireRecord, type Store } from '@nearblue/store';
import { checked } from '../checked';
import { checkModels } from '../models';
import { failureKey } from './failures';
import { keepInputs } from './gather';
import { isMerged, planned, type BlockPlan } from './planned';

interface BlockRef extends PlanRef {
  block: number;
  pass: number;
}

type OffsetsRef = PlanRef & { node: number };
const loadOffsets = (store: Store, ref: OffsetsRef) =>
  requireRecord<{ spec: RecordSpec; node: build.OffsetsNode }>(
    store,
    planned(ref, `offsets-${ref.node}`),
  );
const loadBlock = (store: Store, ref: BlockRef) =>
  requireRecord<BlockPlan>(store, planned(ref, `block-${ref.block}`));

/** A tile's checksums are too many for a workflow to carry. */
async function loadParts<Part extends object>(
  store: Store,
  ref: PlanRef,
  name: string,
  tiles: number,
) {
  const parts: Part[] = [];
  for (let tile = 0; tile < tiles; tile++)
    parts.push(await requireRecord<Part>(store, planned(ref, `${name}-${tile}`)));
  return parts;
}

export const recordPixelTasks = checked({
  async calibrateTile(store: Store, input: OffsetsRef & { tile: number }) {
    const { spec, node } = await loadOffsets(store, input);
    await putRecord(
      store,
      planned(input, `offsets-${input.node}-${input.tile}`),
      await build.calibrateTile(store, spec, node, input.tile),
    );
  },
  async writeBlockTile(store: Store, input: BlockRef & { tile: number }) {
    const { spec, sums, passes, ...plan } = await loadBlock(store, input);
    const [works, { block, pass, tile }] = [passes[input.pass], input];
    const parts = isMerged(works[0])
      ? [await build.mergeTile(store, spec, works[0], sums, tile)]
      : await build.retrieveTile(store, spec, { ...plan, works }, tile);
    await putRecord(store, planned(input, `block-${block}-${pass}-${tile}`), { parts });
  },
});

export const recordStoreTasks = checked({
  keepInputs,
  finishOffsets: async (store: Store, input: OffsetsRef & { tiles: number }) => {
    const { spec, node } = await loadOffsets(store, input);
    await build.finishOffsets(
      store,
      spec,
      node,
      await loadParts(store, input, `offsets-${input.node}`, input.tiles),
    );
  },
  beginBlock: async (store: Store, input: BlockRef) => {
    for (const work of (await loadBlock(store, input)).passes[input.pass])
      await build.beginBlock(store, work);
  },
  finishBlock: async (store: Store, input: BlockRef & { tiles: number }) => {
    const tiles = await loadParts<{ parts: build.BlockPart[] }>(
      store,
      input,
      `block-${input.block}-${input.pass}`,
      input.tiles,
    );
    for (const [at, work] of (await loadBlock(store, input)).passes[input.pass].entries())
      await build.finishBlock(
        store,
        work,
        tiles.map(({ parts }) => parts[at]),
      );
  },
  /** Says of each product whether it was published. */
  publishRecord: async (store: Store, input: PlanRef & { askedAt: string }) => {
    const { cubes } = await requireRecord<{ cubes: Cube[] }>(store, planned(input, 'cubes'));
    const check = () =>
      Promise.all(
        cubes.map(({ version }) => checkModels(store, { ...version, sensor: version.reference })),
      );
    await check();
    const published: boolean[] = [];
    for (const cube of cubes) published.push(await publishCube(store, cube, input.askedAt));
    // A model may have gone out of use just before the write.
    await check();
    await store.remove(failureKey(String(cubes[0].version.attributes.record)));
    return published;
  },
});

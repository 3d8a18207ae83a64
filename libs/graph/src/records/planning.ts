// The tasks that settle what a record is, and plan its run.
import { InputError } from '@nearblue/core/errors';
import { tilesAcross, tilesDown } from '@nearblue/core/grid';
import type { TaskContext } from '@nearblue/download';
import type { PlanRef, PlanRequest, RecordJob, RecordResult, RecordSpec } from '@nearblue/jobs';
import { REFLECTANCE } from '@nearblue/products';
import {
  blockCount,
  cubeFolders,
  dropDamagedPrevious,
  offsetsFolder,
  offsetsZarr,
  publishedCubes,
  readSpec,
  regroupInputs,
  requireSpec,
  saveSpec,
  variableIn,
  type BlockInputs,
  type Cube,
  type StoredSpec,
} from '@nearblue/record';
import * as build from '@nearblue/record/build';
import {
  asAbsent,
  checkSealed,
  keyOf,
  putRecord,
  readKnownDamage,
  type Store,
} from '@nearblue/store';
import { healing, replanOnDamage } from '../verify/heal';
import { algorithmVersions } from '../versions';
import { gatherBlock } from './gather';
import { isMerged, planned, type BlockPlan } from './planned';
import { noFiles, resolutionFor, type Search } from './search';
import { planCubes, productsOf, storedInputs, type PlannedCube } from './plan';
import { settingsOfJob, toPresent } from './settings';
import { warningsOn } from './warnings';

export interface RecordWork {
  ref: PlanRef;
  /** How many tiles the map has. */
  tiles: number;
  /** The offsets to work out, in groups of which each needs only the earlier ones. */
  offsets: number[][];
  /** The blocks to write, each with its passes: one for each merged product, and then one for all that is retrieved. */
  blocks: { block: number; passes: number }[];
  result: RecordResult;
}

type RecordRequest = { job: RecordJob } & Pick<PlanRequest, 'run' | 'relist'>;

async function searchOf(
  store: Store,
  job: RecordJob,
  replanning?: boolean,
): Promise<Search & { spec: StoredSpec }> {
  const spec = await requireSpec(store, job.record);
  return {
    spec,
    settings: settingsOfJob(spec, job),
    look: replanning ? 'all' : job.look,
    replanning,
  };
}

/** Stores what the record now is, and gives its number of blocks. */
async function openRecord(
  store: Store,
  { job }: RecordRequest,
  context: TaskContext,
): Promise<number> {
  const stored = job.spec
    ? await readSpec(store, job.record).catch(asAbsent(store))
    : await requireSpec(store, job.record);
  const given = {
    ...stored,
    ...job.spec,
    calibration: job.recalibrate ? undefined : stored?.calibration,
  } as StoredSpec;
  const spec = job.look === 'due' || (job.look === 'all' && given.open) ? toPresent(given) : given;
  spec.resolution ??= await resolutionFor(
    store,
    { spec, settings: settingsOfJob(spec, job), look: 'all' },
    context,
  );
  // Another run may have extended it while this one waited.
  if (
    stored?.first === spec.first &&
    (await publishedCubes(store, spec.name).catch(() => [])).length > 0
  )
    spec.length = Math.max(spec.length, stored.length);
  if (stored && stored.first !== spec.first) await regroupInputs(store, stored, spec);
  await saveSpec(store, spec);
  return blockCount(spec);
}

async function gatherRecordBlock(
  store: Store,
  input: RecordRequest & { block: number; replanning?: boolean },
  context: TaskContext,
) {
  const search = await searchOf(store, input.job, input.replanning);
  const { planned: work, repairs } = await healing(store, (own) =>
    gatherBlock(own, search, input.block, context),
  );
  return { work, repairs };
}

/** Stores the offsets that are missing, and gives their numbers in groups. */
async function planOffsets(
  store: Store,
  ref: PlanRef,
  spec: RecordSpec,
  offsets: readonly build.OffsetsNode[],
) {
  const groups: number[][] = [];
  const depthOf = (key?: string): number =>
    key ? 1 + depthOf(offsets.find((one) => one.key === key)?.through) : 0;
  for (const [at, node] of offsets.entries()) {
    const found = await checkSealed(store, offsetsFolder(spec.name, node.key), () => false).catch(
      asAbsent(store),
    );
    if (found?.damage.length === 0) continue;
    if (found) store.onDamage?.(found.damage[0]);
    await putRecord(store, planned(ref, `offsets-${at}`), { spec, node });
    (groups[depthOf(node.through)] ??= []).push(at);
  }
  return Object.values(groups);
}

const asCube = ({ folder, version }: Cube): Cube => ({ folder, version });

/** Stores what the tasks of each block that has changed will read. */
async function planBlocks(
  store: Store,
  ref: PlanRef,
  spec: RecordSpec,
  inputs: readonly BlockInputs[],
  cubes: readonly PlannedCube[],
) {
  const blocks: RecordWork['blocks'] = [];
  const reflectance = cubes.map(asCube).find(({ version }) => version.product === REFLECTANCE);
  for (const [block, { sums, ancillary }] of inputs.entries()) {
    const works = cubes.flatMap((cube) => cube.works.filter((one) => one.block === block));
    if (works.length === 0) continue;
    const retrieved = works.filter((one) => !isMerged(one));
    const passes = [
      ...works.filter(isMerged).map((one) => [one]),
      ...(retrieved.length > 0 ? [retrieved] : []),
    ];
    const plan: BlockPlan = { spec, sums, ancillary, passes, reflectance };
    await putRecord(store, planned(ref, `block-${block}`), plan);
    blocks.push({ block, passes: passes.length });
  }
  await putRecord(store, planned(ref, 'cubes'), { cubes: cubes.map(asCube) });
  return blocks;
}

async function planWith(store: Store, job: RecordJob): Promise<RecordWork> {
  const { calibration: fixed, ...spec } = await requireSpec(store, job.record);
  const inputs = await storedInputs(store, spec);
  const errors = inputs.flatMap(({ refusals }) => refusals.map(({ message }) => message));
  if (inputs.every(({ sums, ancillary }) => sums.length + ancillary.length === 0))
    throw errors.length > 0 ? new InputError(errors[0]) : noFiles(spec);
  const { damage } = await readKnownDamage(store);
  for (const folder of await cubeFolders(store, job.record))
    if (damage.some(({ unit }) => unit === folder)) await dropDamagedPrevious(store, folder);

  const { calibration, offsets, cubes, periods } = await planCubes(
    store,
    { ...spec, calibration: fixed },
    inputs,
    job.look === 'all',
  );
  await saveSpec(store, { ...spec, calibration });
  const plan = keyOf(
    cubes.map(({ folder, version, works }) => [
      folder,
      version,
      works.map(({ block, changed }) => [block, changed]),
    ]),
  );
  const [ref, tiling] = [{ plan, versions: algorithmVersions() }, build.tilingOf(spec)];
  const findings = cubes.flatMap((cube) =>
    cube.findings.map((finding) => `${finding}, so its periods are written again`),
  );
  return {
    ref,
    tiles: tilesAcross(tiling) * tilesDown(tiling),
    offsets: await planOffsets(store, ref, spec, offsets),
    blocks: await planBlocks(store, ref, spec, inputs, cubes),
    result: {
      products: productsOf(store, cubes, 'built'),
      periods,
      offsets: offsets.map(({ key, sensor, subject, reference }) => ({
        sensor,
        of: variableIn(subject) ?? subject,
        reference,
        path: store.locate(offsetsZarr(spec.name, key)),
      })),
      warnings: [...findings, ...warningsOn({ ...spec, calibration }, inputs)],
      errors: errors.length > 0 ? errors : undefined,
    },
  };
}

async function planRecord(store: Store, job: RecordJob): Promise<RecordWork> {
  const { planned: work, repairs } = await healing(store, (own) => planWith(own, job)).catch(
    replanOnDamage(store),
  );
  work.result.warnings.unshift(...repairs);
  return work;
}

/** Those that look at sources, or at all that the store holds of a record. */
export const recordPlanTasks = { openRecord, gatherRecordBlock, planRecord };

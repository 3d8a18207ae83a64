// A record and its trends, by the tasks' own functions in the order of their workflows.
import { openIn, stacksOf, trendOfChunk, trendsOf } from '@nearblue/analysis/record';
import { openListings } from '@nearblue/download';
import { recordPixelTasks, recordPlanTasks, recordStoreTasks } from '@nearblue/graph/records';
import { readSpec } from '@nearblue/record';
import { extract, specOf } from '@nearblue/sdk/records';
import { locationOf } from '@nearblue/store';
import { buildSteps, contextOf, TASKS } from './in-process';

const ALL = { ...TASKS, ...recordPlanTasks, ...recordPixelTasks, ...recordStoreTasks };
const upTo = (length) => [...Array(length).keys()];

/** From the flags of `record`. `before` is told of each task, and may throw as a kill would. */
export async function buildRecord(
  store,
  name,
  typed = {},
  { look = 'all', before, round = 1 } = {},
) {
  const context = { ...contextOf(store), listings: openListings() };
  const run = async (task, input) => (await before?.(task), ALL[task](store, input, context));
  const { spec } = specOf(
    { ...typed, typed, name, store: locationOf(store) },
    await readSpec(store, name),
  );
  const [job, askedAt] = [
    {
      settings: { store: locationOf(store) },
      record: name,
      spec,
      look,
      recalibrate: typed.recalibrate,
    },
    new Date().toISOString(),
  ];
  try {
    for (const block of upTo(await run('openRecord', { job })))
      for (let replanning = false; ; replanning = true) {
        const { work } = await run('gatherRecordBlock', { job, block, replanning });
        if (work && ((await buildSteps(run, work)) || !work.targets)) continue;
        if (work) await run('keepInputs', work.ref);
        break;
      }
    const { ref, tiles, offsets, blocks, result } = await run('planRecord', job);
    for (const node of offsets.flat()) {
      for (const tile of upTo(tiles)) await run('calibrateTile', { ...ref, node, tile });
      await run('finishOffsets', { ...ref, node, tiles });
    }
    for (const { block, passes } of blocks)
      for (const pass of upTo(passes)) {
        await run('beginBlock', { ...ref, block, pass });
        for (const tile of upTo(tiles)) await run('writeBlockTile', { ...ref, block, pass, tile });
        await run('finishBlock', { ...ref, block, pass, tiles });
      }
    return { ...result, published: await run('publishRecord', { ...ref, askedAt }) };
  } catch (error) {
    if (error.name !== 'StalePlanError' || round >= 4) throw error;
    return buildRecord(store, name, typed, {
      look: round > 1 ? 'all' : look,
      before,
      round: round + 1,
    });
  }
}

export const trendOf = (store, record, variables = []) =>
  trendsOf(store, {
    record,
    variables,
    goodOnly: false,
    run: (request) => trendOfChunk(store, request),
  });

/** For each period, the first chunk of a variable. That is the whole of a small map. */
export async function mapsOf(store, record, variable = 'Kd_380', product = 'attenuation') {
  const [stack] = await stacksOf([await openIn(store, `records/${record}/${product}`)]);
  const maps = stack.periods.map(() =>
    new Array(stack.tiling.tileHeight * stack.tiling.tileWidth).fill(NaN),
  );
  for await (const [period, values] of stack.layers(variable, 0)) maps[period] = Array.from(values);
  return maps;
}

/** As the command, with what it said. */
export async function extractFrom(store, files, typed) {
  const said = [];
  const say = (line) => said.push(line);
  const caller = { say, sayOnce: say, onCancel: () => () => undefined };
  return {
    ...(await extract({ ...caller, ...typed, typed, files, store: locationOf(store) })).result,
    said,
  };
}

export const flagsOf = ({ sensors, months, bbox }, source) => ({
  ...{ source, period: months, bbox: bbox.join(), products: 'attenuation' },
  sensors: sensors.map(({ sensor }) => sensor).join(),
});

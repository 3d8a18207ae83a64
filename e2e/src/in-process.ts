// A period's composite and a matchup, by the stages' own functions in the order of their workflows.
import { compositeTasks as composite, fetchScenes } from '@nearblue/composite';
import { downloadTasks } from '@nearblue/download';
import { GLOBAL_ROWS } from '@nearblue/core/grid';
import { loadFrame, numberColumn } from '@nearblue/insitu';
import { loadPlan, zarrFolder } from '@nearblue/jobs';
import { matchupTasks, planMatchup, PROTOCOLS, saveFrame } from '@nearblue/matchup';
import { parsePeriods } from '@nearblue/core/periods';
import { planPeriod } from '@nearblue/graph/planning';
import { publishTasks } from '@nearblue/publish';
import { requireRecord } from '@nearblue/store';
import { openDataset } from '@nearblue/zarr';

export const contextOf = (store) => ({
  say: () => undefined,
  signal: new AbortController().signal,
  inspect: (request) => downloadTasks.inspectFiles(store, request),
});

/** From `reprocess`'s flags. */
export const jobOf = (store, { period, variables, flags, ...settings }) => ({
  settings: {
    store: store.localFolder,
    sensor: 'modis-aqua',
    flags: flags === 'none' ? [] : undefined,
    allowFlags: [],
    maxFailedShare: 0.2,
    retrievePer: 'period',
    methods: [],
    iops: false,
    ...settings,
  },
  period: parsePeriods(period ?? '2019-03')[0],
  subject: variables ? { products: [], variable: variables } : { products: ['reflectance'] },
});

async function sumBatch(store, ref) {
  const all = { ...ref, from: 0, to: Infinity };
  if ((await fetchScenes(store, all, contextOf(store))).damaged) return false;
  const toBin = await composite.countScenesToBin(store, ref);
  if (toBin > 0 && (await composite.binScenes(store, all)).damaged) return false;
  const tiles = [];
  for (const tileRow of await composite.batchRows(store, ref)) {
    const row = await composite.sumBatchRow(store, { ...ref, tileRow });
    if (row.damaged) return false;
    tiles.push(...row.tiles);
  }
  await composite.finishBatch(store, { ...ref, tiles });
  return true;
}

/** Gives the report on the granules, and either the error or the output. It draws and publishes only if asked. */
export async function buildComposite(store, job, { publish = false, round = 1 } = {}) {
  const planning = { ...job, replanning: round > 1 };
  const { result, work } = await planPeriod(store, planning, contextOf(store));
  const report = await requireRecord(store, result.report);
  if (result.error) return { report, error: result.error.message };
  const { plan } = work;
  for (const batch of work.batches)
    if (!(await sumBatch(store, { plan, batch })) && round < 6)
      return buildComposite(store, job, { publish, round: round + 1 });
  const written = { chunks: 0, cells: 0 };
  for (const tileRow of work.composite ? await composite.periodRows(store, { plan }) : []) {
    const row = await composite.writeCompositeRow(store, { plan, tileRow });
    written.chunks += row.chunks;
    written.cells += row.cells;
  }
  const { settings } = job;
  if (work.composite)
    await publishTasks.finishOutput(store, { plan, output: 0, written, settings });
  if (publish) await publishTasks.publishOutputs(store, { plan, outputs: [0], settings });
  const [output] = (await loadPlan(store, { plan })).outputs;
  return { report, output, batches: result.batches, path: store.locate(zarrFolder(output)) };
}

/** The cells of a composite that have a value, from north to south. */
export async function cellsOf(store, output, variable) {
  const dataset = await openDataset(store, zarrFolder(output));
  const { grid } = dataset;
  const stepDeg = 180 / GLOBAL_ROWS[grid.resolution];
  const values = await dataset.read(variable, grid);
  const cells = [];
  for (let i = 0; i < values.length; i++) {
    if (Number.isNaN(values[i])) continue;
    const [row, column] = [grid.top + Math.floor(i / grid.width), grid.left + (i % grid.width)];
    const [lat, lon] = [90 - (row + 0.5) * stepDeg, (column + 0.5) * stepDeg - 180];
    cells.push({ lat, lon, value: values[i] });
  }
  return cells;
}

/** Matches stations, each a time, a latitude and a longitude, and gives the table's rows. */
export async function matchStations(store, source, stations) {
  const columns = { row_flags: [], time: [], lat: [], lon: [] };
  for (const [time, lat, lon] of stations)
    [0, Date.parse(time), lat, lon].forEach((value, i) => Object.values(columns)[i].push(value));
  const frame = Object.entries(columns).map(([name, cells]) =>
    numberColumn(name, Float64Array.from(cells)),
  );
  const job = {
    settings: { store: store.localFolder, sensor: 'modis-aqua', source },
    stations: await saveFrame(store, frame),
    protocol: PROTOCOLS[0],
  };
  const { plan } = await planMatchup(store, job, contextOf(store));
  await matchupTasks.readVisits(store, { plan, from: 0, to: Infinity });
  const table = await loadFrame(store, (await matchupTasks.finishMatchup(store, { plan })).table);
  return stations.map((_, row) =>
    Object.fromEntries(table.map(({ name, cells }) => [name, cells[row]])),
  );
}

import { VERSION } from '@nearblue/core/assets';
import { InputError } from '@nearblue/core/errors';
import { countOf } from '@nearblue/core/text';
import {
  kindOfOutput,
  lacking,
  lengthOfFrame,
  loadFrame,
  loadStations,
  numbersIn,
  stack,
  takeRows,
  textsIn,
  writeTable,
  type Frame,
} from '@nearblue/insitu';
import type { MatchupJob, MatchupReport } from '@nearblue/jobs';
import { describeProtocol, saveFrame } from '@nearblue/matchup';
import { findSensor } from '@nearblue/sensors';
import { createStore, requireRecord } from '@nearblue/store';
import type { Options } from '../caller';
import { sayVerdicts } from '../maps/summary';
import { requireSource, sourceOf } from '../options/sources';
import { outputPath, protocolOf, sayNotes, selectingOf } from '../options/stations';
import { listOf, required, storeOf } from '../options/values';
import { answer } from '../outcome';
import { withPool } from '../temporal/local-worker';
import { runMatchup } from '../temporal/run-workflow';

const CELLS_PER_BATCH = 2 ** 20;

/** The stations of `--insitu`, as one table. Each file must say when and where at least one of them is. */
export async function readStations(options: Options): Promise<Frame> {
  const files = await loadStations(
    options.insitu ?? [],
    { ...selectingOf(options), needsTime: true },
    (table, frame) => {
      const absent = Object.entries({ time: 'date', lat: 'latitude', lon: 'longitude' }).filter(
        ([name]) => !numbersIn(frame, name).some(Number.isFinite),
      );
      const [example] = textsIn(frame, 'row_note').filter(Boolean);
      if (absent.length > 0)
        throw lacking(
          table,
          `no row has a ${absent.map(([, words]) => words).join(' or a ')}${example ? ` (${example})` : ''}`,
          'Matchups need columns such as time, lat and lon. --column names others.',
        );
    },
  );
  for (const { summary } of files) sayNotes(options, summary);
  return stack(files.map(({ frame }) => frame));
}

function* inBatches(frame: Frame) {
  const [length, step] = [lengthOfFrame(frame), Math.ceil(CELLS_PER_BATCH / frame.length)];
  for (let from = 0; from < length; from += step)
    yield {
      frame: takeRows(
        frame,
        Array.from({ length: Math.min(step, length - from) }, (_, i) => from + i),
      ),
    };
}

export async function matchup(options: Options) {
  const { insitu = [] } = options;
  required(insitu.at(0), '--insitu', 'cruise.sb');
  const sensor = findSensor(required(options.sensor, '--sensor', 'modis-aqua')).id;
  const out = outputPath(required(options.out, '--out', 'matchups.csv'), insitu);
  kindOfOutput(out);
  const [protocol, variables] = [protocolOf(options), listOf(options.variables)];
  const settings = { store: storeOf(options), sensor, ...sourceOf(options) };
  requireSource(settings, options);
  const stations = await readStations(options);

  const store = await createStore(settings.store);
  const job: MatchupJob = {
    settings,
    protocol,
    stations: await saveFrame(store, stations),
    variables: variables.length > 0 ? variables : undefined,
  };
  const result = await withPool(options, (pool) =>
    runMatchup(options, job, options.worker ? pool : undefined),
  );
  const { failed, stocked, notes, ...report } = await requireRecord<MatchupReport>(
    store,
    result.report,
  );
  for (const note of notes) options.say(note);
  sayVerdicts(options, 'failed', failed, store.locate(result.report));
  if (!stocked)
    throw new InputError(
      `${settings.source} holds no ${sensor} Level-2 or mapped granule with ${variables.join(' or ') || 'reflectance'}. Check --source and --sensor.`,
    );
  await writeTable(out, inBatches(await loadFrame(store, result.table)), {
    notes: [
      `Matchups by nearblue ${VERSION}. The protocol is ${describeProtocol(report.protocol)}`,
    ],
  });

  const { matched, rejected, granules } = report;
  const errors =
    granules.failed > 0 && granules.used === 0
      ? [
          `Every granule for these stations failed. Replace them, or run again; ${out} has each station's reason.`,
        ]
      : undefined;
  if (matched === 0)
    options.say('warning: no station is matched. The column matchup_reason says why.');
  const lines = [
    `${countOf(report.stations, 'station')}, ${matched.toLocaleString('en')} matched by ${report.protocol.name}`,
    ...Object.entries(rejected).map(
      ([status, count]) => `  ${status}: ${count.toLocaleString('en')}`,
    ),
    `Granules: ${granules.used} read, ${granules.failed} failed`,
    out,
  ];
  return answer(
    { ...report, sensor, out, errors },
    lines,
    errors && { messages: errors, badInput: true },
  );
}

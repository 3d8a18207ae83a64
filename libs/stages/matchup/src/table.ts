// The table of matchups: each station's own columns, then what became of it.
import { basename } from 'node:path';
import {
  integerColumn,
  numberColumn,
  numbersIn,
  ROW_FLAGS,
  textColumn,
  type Frame,
} from '@nearblue/insitu';
import type { MatchupJob } from '@nearblue/jobs';
import { DAY_MS } from '@nearblue/core/periods';
import type { Box, Extraction, Verdict } from './outcome';
import type { Visit } from './stored';

/** A station's verdict, with the box and the pass that it is from, if any. */
export interface Outcome extends Verdict, Partial<Omit<Box, keyof Verdict>> {
  visit?: Visit;
  source?: Omit<Extraction, 'boxes'>;
}

function variableColumns(outcomes: readonly Outcome[]): Frame {
  const found = new Map<string, { values: Float64Array; sds: Float64Array; units?: string }>();
  const empty = () => new Float64Array(outcomes.length).fill(NaN);
  outcomes.forEach(({ source, values, sds }, row) => {
    source?.variables.forEach(({ name, units }, v) => {
      const column = found.get(name) ?? { values: empty(), sds: empty(), units };
      found.set(name, column);
      column.values[row] = values?.[v] ?? NaN;
      column.sds[row] = sds?.[v] ?? NaN;
    });
  });
  return [
    ...Array.from(found, ([name, { values, units }]) => numberColumn(`sat_${name}`, values, units)),
    ...Array.from(found, ([name, { sds, units }]) => numberColumn(`sat_${name}_sd`, sds, units)),
  ];
}

export function matchupTable(
  stations: Frame,
  outcomes: readonly Outcome[],
  { settings, protocol }: MatchupJob,
): Frame {
  const flags = numbersIn(stations, 'row_flags');
  const times = numbersIn(stations, 'time').map((ms, row) =>
    flags[row] & ROW_FLAGS.no_time_of_day ? NaN : ms,
  );
  const numbers = (pick: (outcome: Outcome, row: number) => number | null | undefined) =>
    Float64Array.from(outcomes, (outcome, row) => pick(outcome, row) ?? NaN);
  const texts = (name: string, pick: (outcome: Outcome) => string | undefined) =>
    textColumn(
      name,
      outcomes.map((outcome) => pick(outcome) ?? ''),
    );
  return [
    // An earlier matchup's columns would pass for this one's.
    ...stations.filter(({ name }) => !/^(sat|matchup)_/i.test(name)),
    texts('matchup_status', ({ status }) => status),
    texts('matchup_reason', ({ reason }) => reason),
    texts('matchup_protocol', () => protocol.name),
    texts('sat_sensor', () => settings.sensor),
    texts('sat_granule', ({ visit }) => visit && basename(visit.files[0].path)),
    integerColumn(
      'sat_simulated',
      numbers(({ source }) => source && Number(source.simulated)),
    ),
    { name: 'sat_time', type: 'time', cells: numbers(({ timeMs }) => timeMs) },
    numberColumn(
      'sat_tdiff',
      numbers(({ timeMs = NaN }, row) => (timeMs - times[row]) / 1000),
      'seconds',
    ),
    ...(protocol.mapped
      ? [
          integerColumn(
            'sat_days',
            numbers(({ visit }) => visit && Math.round((visit.endMs - visit.startMs) / DAY_MS)),
          ),
        ]
      : []),
    numberColumn(
      'sat_distance',
      numbers(({ km }) => km),
      'km',
    ),
    integerColumn(
      'sat_line',
      numbers(({ line }) => line),
    ),
    integerColumn(
      'sat_pixel',
      numbers(({ pixel }) => pixel),
    ),
    integerColumn(
      'sat_pixels',
      numbers(({ pixels }) => pixels),
    ),
    integerColumn(
      'sat_valid',
      numbers(({ valid }) => valid),
    ),
    numberColumn(
      'sat_cv',
      numbers(({ cv }) => cv),
    ),
    numberColumn(
      'sat_qa_score',
      numbers(({ score }) => score),
    ),
    ...variableColumns(outcomes),
  ];
}

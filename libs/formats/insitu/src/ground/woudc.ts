// WOUDC's extended CSV, as its Contributor Guide sets it out.
import { BadFileError } from '@nearblue/core/errors';
import {
  numberColumn,
  numberReader,
  rowsWhere,
  takeRows,
  textColumn,
  type Frame,
  type Selecting,
  type Text,
} from '../index';
import { localDay } from '@nearblue/science/optics';
import { ANCILLARY } from '@nearblue/product';
import { countOf } from '@nearblue/core/text';
import { saysSimulated, sectionsOf, type Entry } from './extended-csv';
import type { Measurement } from './scan';
import { tooManyRows, type GroundFile } from './series';
import { variableAt, VARIABLES, WAVELENGTHS_NM } from './variables';
import { bandOf, categoryOf, clockOf, placeOf, type Category, type Place } from './woudc-header';
import { bandReadings, channelReadings, samplesOf, scanReadings } from './woudc-values';

const BAD_LINES_TO_NAME = 5;
/** UV grows by some percent with each kilometre. */
const HIGH_M = 300;

interface Instant extends Place {
  timeMs: number;
  ozoneDu: number;
  values: Partial<Record<string, number>>;
}

function frameOf(station: string, instants: readonly Instant[]): Frame {
  const cells = (pick: (instant: Instant) => number) => Float64Array.from(instants, pick);
  const optional = [
    numberColumn(
      ANCILLARY.ozone.column,
      cells(({ ozoneDu }) => ozoneDu),
    ),
    ...VARIABLES.map(({ name }) =>
      numberColumn(
        name,
        cells(({ values }) => values[name] ?? NaN),
      ),
    ),
  ];
  return [
    textColumn(
      'station',
      instants.map(() => station),
    ),
    { name: 'time', type: 'time', cells: cells(({ timeMs }) => timeMs) },
    numberColumn(
      'day',
      cells(({ timeMs, lon }) => localDay(timeMs, lon)),
    ),
    numberColumn(
      'lat',
      cells(({ lat }) => lat),
    ),
    numberColumn(
      'lon',
      cells(({ lon }) => lon),
    ),
    ...optional.filter((column) => column.type !== 'text' && column.cells.some(Number.isFinite)),
  ];
}

/** A Brewer may give the column of ozone with each scan, and writes zero where it has none. */
function ozoneOf(summary?: Entry): number {
  const ozoneDu = numberReader()(summary?.cell('o3') ?? '') ?? NaN;
  return ozoneDu >= ANCILLARY.ozone.least && ozoneDu <= ANCILLARY.ozone.most ? ozoneDu : NaN;
}

/** What the wavelengths of a file do and do not give. */
function coverageNotes(category: Category, axisNm: readonly number[], frame: Frame): string[] {
  if (axisNm.length === 0) return [];
  if (category === 'multiband') {
    const used = axisNm.filter(variableAt);
    if (used.length > 0)
      return [
        `its channels at ${used.slice(0, 8).join(', ')} nm are compared with means over 1 nm, though its filters are wider.`,
      ];
    throw new BadFileError(
      `none of its channels (${axisNm.slice(0, 12).join(', ')} nm) is within 0.5 nm of ${WAVELENGTHS_NM.join(', ')} nm. Use the station's Spectral files.`,
    );
  }
  const lacked = Object.entries({ uvb: 'UV-B', uva: 'UV-A', uv: 'total UV' }).flatMap(
    ([variable, title]) => (frame.some(({ name }) => name === variable) ? [] : title),
  );
  return lacked.length > 0
    ? [
        `its scans, from ${axisNm[0]} to ${axisNm[axisNm.length - 1]} nm, do not cover the whole of ${lacked.join(' or ')}.`,
      ]
    : [];
}

/** Reads the global irradiance of a file, into at most `room` rows. */
export async function readWoudc(
  file: string,
  text: Text,
  { dateOrder, where = [] }: Selecting,
  room: number,
): Promise<GroundFile> {
  const latest = new Map<string, Entry | undefined>();
  const instants = new Map<number, Instant>();
  const [axis, notes] = [new Set<number>(), [] as string[]];
  let [badRows, tables] = [0, 0];
  const reject = (line: number, cause: string) => {
    if (badRows++ < BAD_LINES_TO_NAME) notes.push(`line ${line}: ${cause}.`);
  };
  const needed = (name: string) => {
    const entry = latest.get(name);
    if (entry) return entry;
    throw new BadFileError(
      `it has no #${name} table with a row of values above its measurements. Download it again, or add the table.`,
    );
  };
  for await (const { name, entries } of sectionsOf(text)) {
    if (name !== 'GLOBAL' && name !== 'SIMULTANEOUS') {
      if (name === 'TIMESTAMP') latest.delete('GLOBAL_SUMMARY');
      if (/^(CONTENT|PLATFORM|INSTRUMENT|LOCATION|TIMESTAMP|GLOBAL_SUMMARY)$/.test(name))
        latest.set(name, entries.at(0));
      continue;
    }
    tables++;
    const [category, place] = [categoryOf(needed('CONTENT')), placeOf(needed('LOCATION'))];
    const summary = latest.get('GLOBAL_SUMMARY');
    const clock = clockOf(needed('TIMESTAMP'), dateOrder);
    const timeOf = (time: string) =>
      category === 'spectral'
        ? clock(time || (summary?.cell('time') ?? ''))
        : time
          ? clock(time)
          : NaN;
    const samples = samplesOf(entries, category !== 'broadband', timeOf, reject);
    for (const { nm } of samples) if (nm > 0) axis.add(nm);
    const readings: Measurement[] =
      category === 'broadband'
        ? bandReadings(samples, bandOf(latest.get('INSTRUMENT')))
        : (category === 'spectral' ? scanReadings : channelReadings)(samples);
    const ozoneDu = ozoneOf(summary);
    for (const { variable, timeMs, value } of readings) {
      const instant = instants.get(timeMs) ?? { ...place, timeMs, ozoneDu, values: {} };
      instant.values[variable] ??= value;
      if (instants.set(timeMs, instant).size > room) throw tooManyRows();
    }
  }
  const category = categoryOf(needed('CONTENT'));
  if (tables === 0)
    throw new BadFileError(
      'it has no #GLOBAL or #SIMULTANEOUS table, so no irradiance from the whole sky. Give a file that has one.',
    );
  const platform = latest.get('PLATFORM');
  const all = frameOf(platform ? platform.cell('name') || platform.cell('id') : '', [
    ...instants.values(),
  ]);
  if (badRows > BAD_LINES_TO_NAME)
    notes.push(
      `${countOf(badRows - BAD_LINES_TO_NAME, 'more bad line')} left out in the same way.`,
    );
  notes.push(
    ...coverageNotes(
      category,
      [...axis].sort((a, b) => a - b),
      all,
    ),
  );
  const { heightM } = placeOf(needed('LOCATION'));
  if (heightM > HIGH_M)
    notes.push(
      `the station is at ${heightM} m. The estimates are for sea level, where UV is weaker.`,
    );
  const names = all.map(({ name }) => name);
  return {
    summary: { file, format: 'woudc', rows: instants.size, badRows, notes },
    simulated: saysSimulated(text),
    frame: takeRows(all, rowsWhere({ names }, { standard: all, given: () => [] }, where)),
  };
}

// An input's morning and afternoon fields for a day, from all the files that have it.
import { ANCILLARY_CELLS, ANCILLARY_COLUMNS } from '@nearblue/satellite/atmosphere';
import { instantAt } from '@nearblue/science/optics';
import { daysIn, monthOf } from '@nearblue/core/periods';
import {
  emptyValues,
  FLAGS,
  PASS_HOURS,
  PASSES,
  type AncillaryField,
  type AncillaryInput,
  type Pass,
} from '@nearblue/product';
import { dailyFiles, holds, isNear, isOfMonth, type AncillaryFile } from './supply';

/** Gives a file's field for each of its instants, or its one field. */
export type ReadFields = (file: AncillaryFile, input: AncillaryInput) => Promise<Float32Array[]>;

type ByPass = Record<Pass, Float32Array>;

interface Layer {
  values: Float32Array;
  pass?: Pass;
  timeMs?: number;
  reanalysis: boolean;
}

const byPass = (make: (pass: Pass) => Float32Array): ByPass => ({
  morning: make('morning'),
  afternoon: make('afternoon'),
});

async function layersOf(
  files: readonly AncillaryFile[],
  input: AncillaryInput,
  read: ReadFields,
): Promise<Layer[]> {
  const layers: Layer[] = [];
  for (const file of files) {
    const { timing, reanalysis } = file.header;
    (await read(file, input)).forEach((values, i) =>
      layers.push({
        values,
        reanalysis,
        ...(timing.kind === 'instants' ? { timeMs: timing.timesMs[i] } : { pass: timing.pass }),
      }),
    );
  }
  return layers;
}

/** Lower comes first: that pass, the whole day, the other pass; then a reanalysis, by its distance in time. */
function rankOf(layer: Layer, pass: Pass, wantedMs: number): number {
  if (layer.timeMs !== undefined) return 4 + Math.abs(layer.timeMs - wantedMs);
  if (layer.reanalysis) return 3;
  return layer.pass === pass ? 0 : layer.pass ? 2 : 1;
}

/** Each cell takes the first layer that has a value there. */
function blend(layers: readonly Layer[], day: number): ByPass {
  const near = layers.filter(
    ({ timeMs }) => timeMs === undefined || isNear(timeMs, { first: day, last: day }),
  );
  return byPass((pass) => {
    const blended = emptyValues(ANCILLARY_CELLS);
    for (let column = 0; column < ANCILLARY_COLUMNS && near.length > 0; column++) {
      const wantedMs = instantAt(day, PASS_HOURS[pass], column - 179.5);
      const ranked = near.toSorted((a, b) => rankOf(a, pass, wantedMs) - rankOf(b, pass, wantedMs));
      for (let cell = column; cell < ANCILLARY_CELLS; cell += ANCILLARY_COLUMNS)
        for (let i = 0; i < ranked.length && Number.isNaN(blended[cell]); i++)
          blended[cell] = ranked[i].values[cell];
    }
    return blended;
  });
}

const dayOfFiles = async (
  files: readonly AncillaryFile[],
  input: AncillaryInput,
  day: number,
  read: ReadFields,
) => blend(await layersOf(dailyFiles(files, day), input, read), day);

/** A monthly file's value, or where there is none, the mean of the month's daily values. */
async function monthlyMean(
  files: readonly AncillaryFile[],
  input: AncillaryInput,
  day: number,
  read: ReadFields,
): Promise<ByPass> {
  const month = monthOf(day);
  const own = files.filter((file) => isOfMonth(file, month));
  const monthly = own.filter(({ header }) => header.timing.kind === 'month');
  const given = blend(await layersOf(monthly, input, read), day);
  if (!given.morning.includes(NaN)) return given;
  const [totals, counts] = [
    byPass(() => new Float32Array(ANCILLARY_CELLS)),
    new Uint8Array(ANCILLARY_CELLS),
  ];
  for (const other of daysIn(month)) {
    const daily = await dayOfFiles(own, input, other, read);
    for (let cell = 0; cell < ANCILLARY_CELLS; cell++) {
      if (Number.isNaN(daily.morning[cell])) continue;
      counts[cell]++;
      for (const pass of PASSES) totals[pass][cell] += daily[pass][cell];
    }
  }
  return byPass((pass) =>
    given[pass].map((value, cell) =>
      Number.isNaN(value) ? totals[pass][cell] / counts[cell] : value,
    ),
  );
}

/** An hourly file serves three days in a row, and one file may hold the whole month. */
const FILES_REMEMBERED = 3;

function remembering(read: ReadFields): ReadFields {
  const latest = new Map<AncillaryFile, Float32Array[]>();
  return async (file, input) => {
    const fields = latest.get(file) ?? (await read(file, input));
    latest.set(file, fields);
    for (const old of [...latest.keys()].slice(0, -FILES_REMEMBERED)) latest.delete(old);
    return fields;
  };
}

/** Gives an input on any day of one month. A cell with no value for the day takes the month's mean, and is flagged. */
export function openMonth(
  all: readonly AncillaryFile[],
  input: AncillaryInput,
  reader: ReadFields,
): (day: number) => Promise<AncillaryField> {
  const read = remembering(reader);
  const files = all.filter((file) => holds(file, input));
  let month: ByPass | undefined;
  return async (day) => {
    const field = {
      ...(await dayOfFiles(files, input, day, read)),
      flags: new Uint16Array(ANCILLARY_CELLS),
    };
    for (let cell = 0; cell < ANCILLARY_CELLS; cell++) {
      if (!Number.isNaN(field.morning[cell])) continue;
      month ??= await monthlyMean(files, input, day, read);
      for (const pass of PASSES) field[pass][cell] = month[pass][cell];
      field.flags[cell] = Number.isNaN(month.morning[cell])
        ? FLAGS.missing_input
        : FLAGS.monthly_mean;
    }
    return field;
  };
}

/** Fills what is missing with the user's value, if there is one. */
export function assume(field: AncillaryField, value: number | undefined): AncillaryField {
  if (value === undefined) return field;
  field.flags.forEach((flags, i) => {
    if (flags !== FLAGS.missing_input) return;
    field.morning[i] = field.afternoon[i] = value;
    field.flags[i] = FLAGS.assumed_input;
  });
  return field;
}

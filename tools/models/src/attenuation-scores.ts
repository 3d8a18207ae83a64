// The figures of docs/reference/attenuation.md.
import { numbersIn, SAME_BAND_NM, spectraIn, takeRows, type Frame } from '@nearblue/insitu';
import { rowsOf, type Truth } from '@nearblue/models/learning';
import { findLearner, retrieveProducts } from '@nearblue/products';
import { UV_BANDS_NM } from '@nearblue/products/uv-reflectance';
import { resampleRrs, sampleAt } from '@nearblue/science/optics';
import { meanAndSd, quantile } from '@nearblue/science/statistics';
import { memoryStore } from '@nearblue/store';
import { loadMeasured, storeMeasured } from '@nearblue/validation/evaluation';
import { ATTENUATION_SETS, NOMAD_KD } from './attenuation-data';
import { frameOf, PACE, readReference, readSet, type ReferenceSet } from './reference-data';

export interface Scored {
  sensor: string;
  method: string;
  /** Whether measured UV bands are given too. */
  uv?: boolean;
}

const learnerOf = (sensor: string) => findLearner({ name: 'attenuation', sensor });

/** A learner's inputs, from spectra with no measured Kd. */
export function inputsIn(frame: Frame, sensor: string, sunZenithDeg: number): Float32Array[] {
  const spectra = spectraIn(frame, 'Rrs');
  return [
    ...resampleRrs(spectra, learnerOf(sensor).bandsNm).Rrs,
    ...UV_BANDS_NM.map((nm) => sampleAt(spectra, nm, SAME_BAND_NM)),
    new Float64Array(spectra.length).fill(sunZenithDeg),
  ].map((column) => new Float32Array(column));
}

/** The product's variables, for a learner's inputs. */
export async function retrieveKd(inputs: Float32Array[], { sensor, method, uv }: Scored) {
  const { bandsNm, inputs: names } = learnerOf(sensor);
  const spectra = {
    bandsNm,
    Rrs: inputs.slice(0, bandsNm.length),
    otherBand: (nm: number) => (uv ? inputs[names.indexOf(`Rrs_${nm}`)] : undefined),
    sunZenithDeg: inputs[names.indexOf('sza')],
  };
  return (await retrieveProducts(sensor, spectra, { attenuation: { method } })).attenuation;
}

/** The part of a set that neither fitted nor calibrated the models. */
export async function heldOutOf(set: ReferenceSet, sensor: string): Promise<Truth> {
  const [store, learner] = [memoryStore('scores'), learnerOf(sensor)];
  const stored = await storeMeasured(store, await readSet(set, learner), {
    learner,
    share: set.share,
  });
  return (await loadMeasured(store, stored, learner)).part('heldOut');
}

const median = (values: number[]) => quantile(Float64Array.from(values).sort(), 0.5);

/** By variable, in percent: the median relative difference, its mean size, and the share within `_unc`. */
export async function scoreKd({ inputs, targets }: Truth, scored: Scored) {
  const { values } = await retrieveKd(inputs, scored);
  return learnerOf(scored.sensor).results.flatMap((name, r) => {
    const [Kd, unc, known] = [values[name], values[`${name}_unc`], targets[r]];
    const rows = [...known.keys()].filter((row) => !Number.isNaN(Kd[row] + known[row]));
    if (rows.length === 0) return [];
    const errors = rows.map((row) => 100 * (Kd[row] / known[row] - 1));
    const within = rows.filter((row) => Math.abs(Kd[row] - known[row]) <= unc[row]);
    return {
      name,
      n: rows.length,
      bias: median(errors),
      mard: meanAndSd(errors.map(Math.abs)).mean,
      coverage: (100 * within.length) / rows.length,
    };
  });
}

/** South, north, west and east of where the floats drifted, widened by about 700 km. */
const FLOAT_SEAS = {
  'Labrador Sea': [48, 66, -66, -33],
  'Eastern Mediterranean': [28, 42, 15, 35],
};

function rowsWithin(frame: Frame, [south, north, west, east]: number[]): number[] {
  const [lat, lon] = [numbersIn(frame, 'lat'), numbersIn(frame, 'lon')];
  return [...lat.keys()].filter(
    (row) => lat[row] >= south && lat[row] <= north && lon[row] >= west && lon[row] <= east,
  );
}

/** The least-squares line of y on x, as a function. */
function lineThrough(x: number[], y: number[]) {
  const [meanX, meanY] = [x, y].map((values) => meanAndSd(values).mean);
  const moment = (of: number[]) => x.reduce((sum, own, i) => sum + (own - meanX) * of[i], 0);
  return (at: number) => meanY + (moment(y) / moment(x)) * (at - meanX);
}

/**
 * How ln Kd(380) from PACE's spectra lies about the floats' line on ln Kd(490), in each sea. The
 * spectra take the floats' median sun, and count where their Kd(490) is in the floats' range.
 */
export async function againstFloats(scored: Scored) {
  const [floats, pace] = [await readReference('measured/argo_kd380.csv'), await frameOf(PACE)];
  const results = [];
  for (const [sea, box] of Object.entries(FLOAT_SEAS)) {
    const [x, y, suns] = ['Kd_490', 'Kd_380', 'sza'].map((name) =>
      rowsWithin(floats, box).map((row) => numbersIn(floats, name)[row]),
    );
    const line = lineThrough(x.map(Math.log), y.map(Math.log));
    const off = (Kd490: number, Kd380: number) => Math.log(Kd380) - line(Math.log(Kd490));
    const { sd } = meanAndSd(x.map((Kd490, i) => off(Kd490, y[i])));

    const inputs = inputsIn(takeRows(pace, rowsWithin(pace, box)), scored.sensor, median(suns));
    const { Kd_490, Kd_380 } = (await retrieveKd(inputs, scored)).values;
    const offsets = [...Kd_490].flatMap((Kd490, row) =>
      Kd490 >= Math.min(...x) && Kd490 <= Math.max(...x) ? off(Kd490, Kd_380[row]) : [],
    );
    const within = offsets.filter((offset) => Math.abs(offset) <= 2 * sd).length;
    results.push({ sea, floats: x.length, sd, n: offsets.length, offset: median(offsets), within });
  }
  return results;
}

/** Kinds of water, by the measured Kd(490) in 1/m. */
const KINDS = { clear: [0, 0.05], moderate: [0.05, 0.25], turbid: [0.25, Infinity] };

const format = (scores: Awaited<ReturnType<typeof scoreKd>>) =>
  scores
    .map(
      ({ name, n, bias, mard, coverage }) =>
        `${name} (${n}) ${mard.toFixed(1)} / ${bias.toFixed(1)} / ${coverage.toFixed(0)}`,
    )
    .join('  ');

export async function printAttenuationScores(sensor = 'viirs-snpp'): Promise<void> {
  const runs: Record<string, Scored> = {
    network: { sensor, method: 'network' },
    'with UV': { sensor, method: 'network', uv: true },
    lee2013: { sensor, method: 'lee2013' },
  };
  const sets = new Map<string, Truth>();
  for (const set of ATTENUATION_SETS) sets.set(set.name, await heldOutOf(set, sensor));
  const nomad = await heldOutOf(NOMAD_KD, sensor);
  const Kd490 = nomad.targets[learnerOf(sensor).results.indexOf('Kd_490')];
  for (const [kind, [least, most]] of Object.entries(KINDS)) {
    const rows = [...Kd490.keys()].filter((row) => Kd490[row] > least && Kd490[row] <= most);
    sets.set(`NOMAD, ${kind}`, rowsOf(nomad, rows));
  }
  const atZenith = nomad.inputs.with(-1, new Float32Array(Kd490.length));
  sets.set('NOMAD, as if the sun were at zenith', { ...nomad, inputs: atZenith });

  console.log('Variable (N), then MARD / median bias / within _unc, in percent');
  for (const [name, truth] of sets)
    for (const [run, scored] of Object.entries(runs))
      console.log(`${name}, ${run}: ${format(await scoreKd(truth, scored))}`);
  for (const [run, scored] of Object.entries(runs))
    for (const { sea, floats, sd, n, offset, within } of await againstFloats({
      ...scored,
      sensor: 'pace-oci',
    }))
      console.log(
        `${sea}, ${run}: ${floats} profiles scatter by ${sd.toFixed(2)} in ln Kd(380). ${n} PACE spectra lie a median of ${offset.toFixed(2)} off their line, and ${within} within two standard deviations`,
      );
}

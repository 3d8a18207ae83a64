// The table of global irradiance in each of WOUDC's categories.
import { numberReader } from '../index';
import type { Entry } from './extended-csv';
import { readScan, type Measurement, type Sample } from './scan';
import { variableAt } from './variables';
import type { Clock } from './woudc-header';

const IRRADIANCE = ['sirradiance', 'glsirradiance', 'irradiance', 'glirradiance'];
const read = numberReader();

/** A table's lines that have a value. `nm` is NaN for a band. */
export function samplesOf(
  entries: readonly Entry[],
  spectral: boolean,
  clock: Clock,
  reject: (line: number, cause: string) => void,
): Sample[] {
  return entries.flatMap(({ cell, line, ragged }) => {
    const irradiance = read(cell(...IRRADIANCE));
    const nm = spectral ? (read(cell('wavelength')) ?? NaN) : NaN;
    const timeMs = clock(cell('time'));
    if (ragged) reject(line, 'it has more cells than its table has fields');
    else if (irradiance === undefined)
      reject(line, `the irradiance "${cell(...IRRADIANCE).slice(0, 40)}" is not a number`);
    else if (spectral && !(nm > 0)) reject(line, 'it has no wavelength');
    // Noise is a little below zero, and a code for a missing value is far below.
    else if (!(irradiance > -0.5)) return [];
    else if (Number.isNaN(timeMs)) reject(line, 'it has no time of day');
    else return { nm, irradiance, timeMs };
    return [];
  });
}

/** A table may hold several scans, one after another. */
export function scanReadings(samples: readonly Sample[]): Measurement[] {
  const scans: Sample[][] = [];
  let seen = new Set<number>();
  for (const sample of samples) {
    const last = scans.at(-1)?.at(-1);
    if (!last || (seen.has(sample.nm) && sample.nm !== last.nm)) {
      scans.push([]);
      seen = new Set();
    }
    scans[scans.length - 1].push(sample);
    seen.add(sample.nm);
  }
  return scans.flatMap(readScan);
}

export const channelReadings = (samples: readonly Sample[]): Measurement[] =>
  samples.flatMap(({ nm, irradiance, timeMs }) => {
    const variable = variableAt(nm)?.name;
    return variable ? { variable, timeMs, value: irradiance } : [];
  });

export const bandReadings = (samples: readonly Sample[], variable: string): Measurement[] =>
  samples.map(({ irradiance, timeMs }) => ({ variable, timeMs, value: irradiance }));

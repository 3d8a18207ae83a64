// Ground series against the irradiance table, with the statistics of Li et al. 2015, section 4.1.
import { VERSION } from '@nearblue/core/assets';
import type { GroundFile, GroundSummary } from '@nearblue/insitu/ground';
import { lengthOfFrame, numbersIn } from '@nearblue/insitu';
import { isoDate } from '@nearblue/core/periods';
import type { IrradianceEstimator, AncillaryProvenance } from '@nearblue/retrieval';
import { measuresOf, type Agreement } from '@nearblue/science/statistics';
import { FORMAT_VERSION } from '@nearblue/store';
import { dailyMeans, rollingMeans, WINDOWS_DAYS } from './means';
import type { Averaged, Averaging } from './averaged';
import { notesOn } from './notes';
import { pairsOf, type Counts, type Paired } from './pairs';
import { stationsOf } from './stations';

/** There are no bootstrap intervals, because neighbours in a series are not independent. */
export interface GroundStatistics extends Omit<Agreement, 'intervals'> {
  station: string;
  variable: string;
  product: string;
  from: 'atmosphere';
  units: string;
  averaging: Averaging;
  /** The paper's standard deviation: of the differences about zero, over n - 1. Its mean relative difference is `mard`. */
  sd: number;
}

export interface GroundStation {
  name: string;
  lat: number;
  lon: number;
  first: string;
  last: string;
  variables: (Counts & { variable: string })[];
  notes: string[];
}

/** What the JSON report holds. A figure that is not defined is null there. */
export interface GroundValidation {
  formatVersion: number;
  nearblueVersion: string;
  simulated: boolean;
  inputs: GroundSummary[];
  provenance: AncillaryProvenance;
  /** The stations that were looked at, and those of them in any statistic. */
  stations: number;
  used: number;
  series: GroundStation[];
  statistics: GroundStatistics[];
}

export interface GroundFindings {
  validation: GroundValidation;
  compared: Averaged[];
}

function averaged(station: string, paired: Paired): Averaged {
  const daily = dailyMeans(paired.pairs);
  const means: Averaged['means'] = new Map(paired.variable.rate ? [] : [['single', paired.pairs]]);
  means.set('daily', daily);
  for (const days of WINDOWS_DAYS) means.set(`${days}-day`, rollingMeans(daily, days));
  return { ...paired, station, means };
}

function statisticsOf({ station, variable, means }: Averaged, product: string): GroundStatistics[] {
  return [...means]
    .filter(([, pairs]) => pairs.length > 0)
    .map(([averaging, pairs]) => {
      const found = measuresOf(pairs);
      const { n, rmsd } = found;
      const sd = n > 1 ? rmsd * Math.sqrt(n / (n - 1)) : NaN;
      const { name, units } = variable;
      return {
        station,
        variable: name,
        product,
        from: 'atmosphere',
        units,
        averaging,
        ...found,
        sd,
      };
    });
}

/** Compares each station's series with what `estimator` gives for `product`. */
export async function validateGround(
  files: readonly GroundFile[],
  estimator: IrradianceEstimator,
  product: string,
): Promise<GroundFindings> {
  const [series, compared] = [[] as GroundStation[], [] as Averaged[]];
  for (const station of stationsOf(files.filter(({ frame }) => lengthOfFrame(frame) > 0))) {
    const { name, lat, lon, frame } = station;
    const own = (await pairsOf(station, estimator)).map((paired) => averaged(name, paired));
    const days = Float64Array.from(numbersIn(frame, 'day')).sort();
    series.push({
      name,
      lat,
      lon,
      first: isoDate(days[0]),
      last: isoDate(days[days.length - 1]),
      variables: own.map(({ variable, counts }) => ({ variable: variable.name, ...counts })),
      notes: notesOn(own),
    });
    compared.push(...own.filter(({ pairs }) => pairs.length > 0));
  }
  const provenance = estimator.provenance();
  return {
    validation: {
      formatVersion: FORMAT_VERSION,
      nearblueVersion: VERSION,
      simulated: provenance.simulated || files.some(({ simulated }) => simulated),
      inputs: files.map(({ summary }) => summary),
      provenance,
      stations: series.length,
      used: new Set(compared.map(({ station }) => station)).size,
      series,
      statistics: compared.flatMap((one) => statisticsOf(one, product)),
    },
    compared,
  };
}

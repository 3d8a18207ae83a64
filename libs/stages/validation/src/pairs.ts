// What can be compared in a table of stations.
import { REFLECTANCE } from '@nearblue/products';
import {
  findNumbers,
  isMatchups,
  lengthOfFrame,
  numbersIn,
  ROW_FLAGS,
  spectraIn,
  measuredIn,
  takeRows,
  textsIn,
  type Frame,
} from '@nearblue/insitu';
import { qualityOf, resampleRrs } from '@nearblue/science/optics';
import { estimateFrom, type Choices } from '@nearblue/retrieval';
import { bestFitting, findSensor, isBand, SENSOR_IDS, type Sensor } from '@nearblue/sensors';
import { tally, thinned, type Pair } from '@nearblue/science/statistics';

/** Measured visible reflectance may be shifted this far to a satellite's band. */
const SHIFTED_BAND_NM = 10;

export interface Comparing extends Choices {
  sensor?: string;
  /** `reflectance` stands for every variable of the satellite's own too. */
  products: readonly string[];
}

export interface Compared {
  variable: string;
  product: string;
  /** Whether the estimate is from a satellite's spectrum, or from the station's own visible bands. */
  from: 'satellite' | 'field';
  units: string;
}

export interface Comparison extends Compared {
  pairs: (Pair & { row: number; waterType?: number; unc?: number })[];
}

interface Candidate extends Omit<Compared, 'from'> {
  estimated: ArrayLike<number>;
  measured: ArrayLike<number>;
  unc?: ArrayLike<number>;
}

function satelliteBands(frame: Frame): Candidate[] {
  const { bandsNm, values } = spectraIn(frame, 'sat_Rrs');
  const { Rrs, shiftNm } = resampleRrs(spectraIn(frame, 'Rrs'), bandsNm);
  return bandsNm.map((nm, band) => ({
    variable: `Rrs_${nm}`,
    product: REFLECTANCE,
    units: 'sr-1',
    estimated: values[band],
    measured: Rrs[band].map((value, row) => (shiftNm[band][row] <= SHIFTED_BAND_NM ? value : NaN)),
  }));
}

/** NASA's own chlorophyll and the like. A variable is what has a standard deviation beside it, or a standard name. */
function satelliteVariables(frame: Frame): Candidate[] {
  const names = new Set(frame.map(({ name }) => name));
  return frame.flatMap(({ name, type, cells, units = '' }) => {
    const variable = name.slice('sat_'.length);
    const isVariable = names.has(`${name}_sd`) || /^(chlor_a|Kd_\d+)$/.test(variable);
    if (!name.startsWith('sat_') || type === 'text' || !isVariable || /^Rrs_/.test(variable))
      return [];
    return [
      {
        variable,
        product: variable,
        units,
        estimated: cells,
        measured: measuredIn(frame, variable),
      },
    ];
  });
}

function sensorFor(frame: Frame, quantity: string, asked?: string): Sensor {
  const named =
    tally(textsIn(frame, 'sat_sensor')).find(([id]) => SENSOR_IDS.includes(id))?.[0] ?? asked;
  if (named) return findSensor(named);
  return bestFitting(
    spectraIn(takeRows(frame, thinned([...Array(lengthOfFrame(frame)).keys()], 1000)), quantity),
  );
}

/**
 * Matchups compare the satellite's values, and the products made from them, with the stations'.
 * Field spectra compare the products of their own visible bands with what else was measured.
 */
export async function comparisonsIn(
  frame: Frame,
  comparing: Comparing,
): Promise<{ sensor: string; comparisons: Comparison[] }> {
  const from = isMatchups(frame) ? 'satellite' : 'field';
  const quantity = from === 'satellite' ? 'sat_Rrs' : 'Rrs';
  const sensor = sensorFor(frame, quantity, comparing.sensor);
  // A satellite's products are scored as they are mapped, from spectra for a sun at zenith.
  const { estimates } = await estimateFrom(
    spectraIn(frame, quantity),
    sensor,
    comparing.products,
    comparing,
    {
      sunZenithDeg: from === 'field' ? numbersIn(frame, 'sza') : undefined,
      normalised: from === 'satellite',
      column: (...names) => findNumbers(frame, names),
    },
  );
  const own =
    from === 'satellite' && comparing.products.includes(REFLECTANCE)
      ? [...satelliteBands(frame), ...satelliteVariables(frame)]
      : [];
  const candidates: Candidate[] = [
    ...own,
    ...estimates
      .filter(
        ({ name, product }) => !name.endsWith('_unc') && !(product === REFLECTANCE && isBand(name)),
      )
      .map(({ name, values, ...rest }) => ({
        ...rest,
        variable: name,
        estimated: values,
        measured: measuredIn(frame, name),
        unc: estimates.find((other) => other.name === `${name}_unc`)?.values,
      })),
  ];

  const [flags, { waterType }] = [
    numbersIn(frame, 'row_flags'),
    qualityOf(spectraIn(frame, 'Rrs')),
  ];
  const rows = [...flags.keys()].filter((row) => !(flags[row] & ROW_FLAGS.repeat));
  const comparisons = candidates.map(
    ({ variable, product, units, estimated, measured, unc }): Comparison => ({
      variable,
      product,
      from,
      units,
      pairs: rows
        .filter((row) => Number.isFinite(estimated[row] + measured[row]))
        .map((row) => ({
          row,
          measured: measured[row],
          estimated: estimated[row],
          waterType: waterType[row] || undefined,
          unc: unc?.[row] || undefined,
        })),
    }),
  );
  return { sensor: sensor.id, comparisons };
}

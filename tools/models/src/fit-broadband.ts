// Weights from a sensor's bands to the visible albedo, fitted as in Yu et al. 2022, sections 2.2 and 2.3.
import { NADIR_ONLY, reflectanceLee2011 } from '@nearblue/products/albedo';
import { interpolate, pureSeawater, solarIrradiance } from '@nearblue/science/optics';
import { SENSORS, type Broadband } from '@nearblue/sensors';
import {
  drawConstituents,
  logUniform,
  opticsOf,
  seededRandom,
  shapeDrawer,
} from '@nearblue/science/synthesis';
import { Matrix, solve } from 'ml-matrix';

const VISIBLE_NM = Array.from({ length: 151 }, (_, i) => 400 + 2 * i);
const SUNS_DEG = [0, 15, 30, 45, 60, 75, 80, 88];

/** Eq. 12, with the sunlight above the atmosphere. */
export function visibleMean(spectrum: readonly number[]): number {
  const weights = VISIBLE_NM.map((nm) => solarIrradiance(nm) / (nm === 400 || nm === 700 ? 2 : 1));
  const total = weights.reduce((sum, weight) => sum + weight);
  return weights.reduce((sum, weight, i) => sum + weight * spectrum[i], 0) / total;
}

export const atBands = (spectrum: readonly number[], bandsNm: readonly number[]) =>
  bandsNm.map((nm) => interpolate(VISIBLE_NM, spectrum, nm));

/** Simulated albedo spectra by the IOCCG's recipe, with the paper's extra detritus above 1 mg/m3. */
export function simulateAlbedo(seed: number, waters = 1000): number[][] {
  const random = seededRandom(seed);
  const [drawShape, water] = [
    shapeDrawer(VISIBLE_NM, undefined, random),
    VISIBLE_NM.map(pureSeawater),
  ];
  return Array.from({ length: waters }, () => {
    const chl = logUniform(0.03, 30, random);
    const drawn = drawConstituents(0.05 * chl ** 0.626, random.uniform);
    if (chl > 1) {
      drawn.adm440 = drawn.aph440 * (0.1 + 2.5 * random.uniform());
      drawn.bdm550 = chl ** 0.766 * (0.06 + 2.54 * random.uniform());
    }
    const shape = drawShape(drawn.aph440);
    const optics = water.map((at, i) => opticsOf(drawn, shape[i], at));
    return SUNS_DEG.map((sun) => {
      const hemisphere = NADIR_ONLY.hemisphere(sun) ?? [];
      return optics.map(({ a, bbp }, i) => reflectanceLee2011(hemisphere, a, water[i].bbw, bbp));
    });
  }).flat();
}

/** Least squares on the relative error, so that bright turbid water does not decide the ocean's weights. */
function fitWeights(spectra: readonly number[][], bandsNm: readonly number[]): Broadband {
  const terms = spectra.map((spectrum) => {
    const known = visibleMean(spectrum);
    return [1, ...atBands(spectrum, bandsNm)].map((term) => term / known);
  });
  const [constant, ...weights] = solve(new Matrix(terms), Matrix.ones(terms.length, 1))
    .to1DArray()
    .map((weight) => Number(weight.toPrecision(4)));
  return { constant, weights };
}

export function fitBroadband() {
  const spectra = simulateAlbedo(2022);
  const sensors = SENSORS.filter(({ albedoWeights }) => !albedoWeights).map(
    ({ id, bandsNm }) => [id, fitWeights(spectra, bandsNm)] as const,
  );
  return {
    credit: 'Fitted to simulated spectra. Rebuild with: npm run models -- albedo',
    sensors: Object.fromEntries(sensors),
  };
}

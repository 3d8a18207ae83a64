// Fasnacht et al. 2022, section 2.5.
import { scaledRows, unscaledColumns } from '@nearblue/models/learning';
import type { Model } from '@nearblue/models';
import {
  FLAGS,
  RRS_STANDARD_NAME,
  type Pixels,
  type RadianceModel,
  type Retrieved,
  type Target,
} from '@nearblue/product';
import { coefficientsOf } from '@nearblue/science/statistics';

export const TARGETS: readonly Target[] = [
  {
    name: 'chlor_a',
    longName: 'Chlorophyll-a concentration',
    units: 'mg m-3',
    standardName: 'mass_concentration_of_chlorophyll_a_in_sea_water',
    logarithmic: true,
    limits: [0.001, 1000],
  },
  ...[412, 443, 488].map((nm) => ({
    name: `Rrs_${nm}`,
    longName: `Remote sensing reflectance at ${nm} nm`,
    units: 'sr-1',
    standardName: RRS_STANDARD_NAME,
    limits: [0, 0.1] as const,
  })),
];

/** An input is outside the training range once it is this share of the range past either end. */
const MARGIN = 0.1;

export const features: RadianceModel['features'] = (pixels, components) => [
  ...coefficientsOf(components, pixels.spectra),
  pixels.sunZenithDeg,
  pixels.viewZenithDeg,
  pixels.azimuthDeg,
  pixels.across,
];

export async function estimate(pixels: Pixels, { basis, networks }: Model): Promise<Retrieved> {
  if (!basis) throw new Error('The model has no principal components');
  const [count, width] = [pixels.lat.length, basis.featureRange.length];
  const rows = scaledRows(features(pixels, basis.components), basis.featureRange);
  const outputs = count > 0 ? await networks[0](rows, count) : new Float32Array();
  const results = unscaledColumns(outputs, basis.targetRange).map((column, t) =>
    TARGETS[t].logarithmic ? column.map((log) => 10 ** log) : column,
  );
  const flags = new Uint8Array(count);
  for (let i = 0; i < rows.length; i++)
    if (Math.abs(rows[i] - 0.5) > 0.5 + MARGIN)
      flags[Math.floor(i / width)] = FLAGS.outside_training_range;
  for (let i = 0; i < count; i++) {
    if (TARGETS.every(({ limits }, t) => results[t][i] >= limits[0] && results[t][i] <= limits[1]))
      continue;
    flags[i] = FLAGS.non_physical;
    for (const column of results) column[i] = NaN;
  }
  return { values: Object.fromEntries(TARGETS.map(({ name }, t) => [name, results[t]])), flags };
}

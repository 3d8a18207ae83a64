import {
  findProduct,
  REFLECTANCE,
  retrieveProducts,
  wantedOf,
  type ProductChoices,
} from '@nearblue/products';
import type { ModelSource } from '@nearblue/models';
import { SAME_BAND_NM } from '@nearblue/insitu';
import { resampleRrs, sampleAt, type Measured, type Resampled } from '@nearblue/science/optics';
import type { Flags, Retrieved, Spectra, Variable } from '@nearblue/product';
import { bandName, type Sensor } from '@nearblue/sensors';
import { depthsOfRows } from './bathymetry';

export interface Choices extends ProductChoices {
  /** Left out, the shipped models are used. */
  models?: ModelSource;
  /** A file that comes before the shipped bathymetry. */
  bathymetry?: string;
}

export interface Estimate extends Pick<Variable, 'name' | 'units'> {
  product: string;
  values: Float32Array;
}

/** Of two products' variables with one name, the later gets its product's name too. */
export const distinctNames = (variables: readonly Pick<Estimate, 'name' | 'product'>[]) =>
  variables.map(({ name, product }, i) =>
    variables.findIndex((other) => other.name === name) === i ? name : `${name}_${product}`,
  );

export interface Estimates extends Resampled {
  estimates: Estimate[];
  /** For each retrieved product, its flags. */
  flags: Map<string, Flags>;
  /** The depth that each spectrum was judged by, or NaN. */
  waterDepthM: Float64Array;
}

/** Products from spectra at any bands. `reflectance` is then the spectra at the sensor's bands. */
export async function estimateFrom(
  measured: Measured,
  sensor: Sensor,
  products: readonly string[],
  choices: Choices,
  circumstances: Pick<Spectra, 'sunZenithDeg' | 'normalised' | 'column'> = {},
  ancillary: Record<string, Retrieved> = {},
): Promise<Estimates> {
  const { bandsNm } = sensor;
  const resampled = resampleRrs(measured, bandsNm);
  const Rrs = resampled.Rrs.map((band) => new Float32Array(band));
  const otherBand = (nm: number) => sampleAt(measured, nm, SAME_BAND_NM);
  const waterDepthM = await depthsOfRows(measured.length, circumstances.column, choices.bathymetry);
  const spectra = { bandsNm, Rrs, otherBand, waterDepthM, ...circumstances };
  const wanted = wantedOf(products, choices);
  const results = await retrieveProducts(sensor.id, spectra, wanted, choices.models, ancillary);
  const asked = products.map((name) => findProduct(name));
  const [composites, retrieved] = ['granules', 'spectra'].map((from) =>
    asked.filter((product) => product.from === from),
  );
  const bands = bandsNm.map((nm, band) => ({
    product: REFLECTANCE,
    name: bandName(nm),
    units: 'sr-1',
    values: Rrs[band],
  }));
  const variables = [...retrieved, ...composites].flatMap((product) =>
    product.variables(bandsNm, wanted[product.name], 'tables').map(({ name, units }) => ({
      product: product.name,
      name,
      units,
      values: results[product.name].values[name],
    })),
  );
  return {
    ...resampled,
    waterDepthM,
    estimates: composites.length > 0 ? [...bands, ...variables] : variables,
    flags: new Map(retrieved.map(({ name }) => [name, results[name].flags])),
  };
}

import type { Model } from '@nearblue/models';

export interface Variable {
  name: string;
  longName: string;
  units: string;
  standardName?: string;
}

/** Valid pixels packed together: one array for each of the sensor's retrieval bands. */
export interface Spectra {
  bandsNm: readonly number[];
  Rrs: readonly Float32Array[];
  /** Where it is absent or NaN, the sun is at zenith. */
  sunZenithDeg?: ArrayLike<number>;
}

/** One value and one set of flags for each input pixel. An empty pixel is NaN. */
export interface Retrieved {
  values: Record<string, Float32Array>;
  flags: Uint8Array;
}

export interface ProductOptions {
  method?: string;
  /** Also store absorption and backscattering. */
  iops?: boolean;
}

export interface RetrievalInput {
  spectra: Spectra;
  options: ProductOptions;
  /** The results of the products in `needs`, by name. */
  upstream: Readonly<Record<string, Retrieved>>;
  /** The networks in `models`, by name. */
  models: Readonly<Record<string, Model>>;
}

/** What the quick-look picture shows. */
export interface Picture {
  variable: string;
  scale: 'linear' | 'log';
}

/** All that the pipeline knows about a retrieved product. */
export interface Product {
  name: string;
  title: string;
  /** Raise it with any change to the results, so that stored products are rebuilt. */
  version: number;
  reference: string;
  needs: readonly string[];
  models: readonly string[];
  /** The choices of `--method`. The first is the default. */
  methods: readonly string[];
  hasIops: boolean;
  picture: Picture;
  variables(bandsNm: readonly number[], options: ProductOptions): Variable[];
  retrieve(input: RetrievalInput): Promise<Retrieved> | Retrieved;
}

export const RRS_STANDARD_NAME =
  'surface_ratio_of_upwelling_radiance_emerging_from_sea_water_to_downwelling_radiative_flux_in_air';

export function emptyValues(length: number): Float32Array {
  return new Float32Array(length).fill(NaN);
}

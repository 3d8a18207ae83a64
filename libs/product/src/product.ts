import type { Model } from '@nearblue/models';
import type { DayRange } from '@nearblue/core/periods';
import type { AirInput } from './air';
import type { Air, Places } from './ancillary-inputs';
import type { FlagName, Flags } from './flags';
import type { Pixels } from './radiance-model';
import type { Chosen, Setting } from './settings';

export interface Variable {
  name: string;
  longName: string;
  units: string;
  standardName?: string;
}

/** The first column with one of these names. A cell is NaN where it is empty, and infinite where it is no number. */
export type ColumnFinder = (...names: string[]) => ArrayLike<number> | undefined;

/** Valid pixels packed together: one array for each of the sensor's retrieval bands. */
export interface Spectra {
  bandsNm: readonly number[];
  Rrs: readonly Float32Array[];
  /** Where it is absent or NaN, the sun is at zenith. */
  sunZenithDeg?: ArrayLike<number>;
  /** Whether they are a satellite's, which are brought to a nadir view and a sun at zenith. */
  normalised?: boolean;
  /** Reflectance at one of a product's `otherBandsNm`, if the input has it. */
  otherBand?: (nm: number) => ArrayLike<number> | undefined;
  /** A table's columns, or a map's `lat` and `lon`. */
  column?: ColumnFinder;
  /** The days that a map's spectra are the mean of. */
  days?: readonly DayRange[];
}

/** One value and one set of flags for each input pixel. An empty pixel is NaN. */
export interface Retrieved {
  values: Record<string, Float32Array>;
  flags: Flags;
}

export interface ProductOptions {
  method?: string;
  /** Also store absorption and backscattering. */
  iops?: boolean;
  settings?: Chosen;
}

/** What a product is computed on, by its `from`. */
interface Blocks {
  /** A composite's own mean spectra, to which it adds variables. */
  granules: { sensor: string; spectra: Spectra };
  /** A composite's spectra, or a table's. */
  spectra: { sensor: string; spectra: Spectra };
  /** Ancillary data alone, one day at a time. */
  ancillary: { places: Places; fields: Air };
  /** A spectrometer's top-of-atmosphere spectra. */
  radiances: { pixels: Pixels };
}

export type From = keyof Blocks;

/** It holds just the products and models that were declared, so none can be missing from a key. */
export type Block<F extends From> = Blocks[F] & {
  options: ProductOptions;
  upstream: Readonly<Record<string, Retrieved>>;
  models: Readonly<Record<string, Model>>;
};

/** All that a product takes beside its block, by name. */
export interface Inputs {
  products?: readonly string[];
  models?: readonly string[];
  fields?: readonly AirInput[];
}

/** What the quick-look picture shows. */
export interface Picture {
  variable: string;
  scale: 'linear' | 'log';
}

/** All that the pipeline knows about a product. */
export interface Product<F extends From = From> {
  name: string;
  title: string;
  reference: string;
  /** Raise it with any change to the results, so that stored products are rebuilt. */
  version: number;
  /** Added to `version`. Raise one for a change to that sensor's results alone. */
  corrections?: Readonly<Record<string, number>>;
  from: F;
  /** It only serves other products, and is not published. */
  internal?: boolean;
  inputs?(options: ProductOptions): Inputs;
  /** The ids of its look-up tables, by name. */
  tables?(): Record<string, string>;
  /** The choices of `--method`. The first is the default. */
  methods?: readonly string[];
  hasIops?: boolean;
  settings?: readonly Setting[];
  /** Bands that it takes where the input has them. */
  otherBandsNm?: readonly number[];
  /** Flags that only it raises, or that mean something of its own, in a table's words. */
  flagNotes?: Partial<Record<FlagName, string>>;
  picture(bandsNm: readonly number[], options: ProductOptions): Picture;
  /** Its results may hold more, for the products that take it. */
  variables(bandsNm: readonly number[], options: ProductOptions, use?: 'tables'): Variable[];
  compute(block: Block<F>): Promise<Retrieved> | Retrieved;
}

export const RRS_STANDARD_NAME =
  'surface_ratio_of_upwelling_radiance_emerging_from_sea_water_to_downwelling_radiative_flux_in_air';

export const iopVariables = (nm: number): Variable[] => [
  { name: `a_${nm}`, longName: `Total absorption coefficient at ${nm} nm`, units: 'm-1' },
  { name: `bbp_${nm}`, longName: `Particle backscattering coefficient at ${nm} nm`, units: 'm-1' },
];

export const uncertaintyOf = ({ name, units, standardName }: Variable): Variable => ({
  name: `${name}_unc`,
  longName: `Half-width of the 68% interval of ${name}`,
  units,
  standardName: standardName && `${standardName} standard_error`,
});

export function emptyValues(length: number): Float32Array {
  return new Float32Array(length).fill(NaN);
}

import type { Model } from '@nearblue/models';
import type { AncillaryInput } from './ancillary';
import type { AncillaryFields, Places } from './places';
import type { FlagName } from './flags';
import type { Pixels } from './radiance-model';
import type { Chosen, Setting } from './settings';
import type { Retrieved, Spectra, Variable } from './values';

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
  ancillary: { places: Places; fields: AncillaryFields };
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
  fields?: readonly AncillaryInput[];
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

// A network on top-of-atmosphere spectra, which learns from a standard sensor's maps.
import type { TrainingSettings } from '@nearblue/models/learning';
import type { Basis, Model } from '@nearblue/models';
import type { Retrieved, Variable } from './values';

/** Where and how a spectrometer's pixels were seen. */
export type Sightings = Record<
  /** The date by mean solar time, in days since 1970; and the time since that date began in UTC. */
  | 'day'
  | 'secondsUtc'
  | 'lat'
  | 'lon'
  | 'sunZenithDeg'
  | 'viewZenithDeg'
  | 'azimuthDeg'
  /** From 0 at the first pixel of a scan line to 1 at the last. */
  | 'across'
  /** Before screening, these two are NaN where no companion file gives them. */
  | 'cloudFraction'
  | 'aerosolIndex',
  Float32Array
> &
  Record<'cornerLat' | 'cornerLon', Float32Array[]>;

/** With their sun-normalised radiances in 1/sr, one column for each of the spectrometer's wavelengths. */
export type Pixels = Sightings & Record<'spectra', Float32Array[]>;

/** With the standard values over their footprints, and 1 where those are of the same day. */
export type Pairs = Pixels & Record<'targets', Float32Array[]> & Record<'daily', Float32Array>;

/** Shares of each footprint. Ice is NaN where no file tells. */
type Surface = Record<'water' | 'ice', Float32Array>;

export interface Target extends Variable {
  /** Whether it is learnt and scored as its decimal logarithm. */
  logarithmic?: boolean;
  /** No water lies outside these. */
  limits: readonly [least: number, greatest: number];
}

export const asLearnt = ({ logarithmic }: Target, values: Float32Array) =>
  logarithmic ? values.map(Math.log10) : values;

export const learntName = ({ name, logarithmic }: Target) => (logarithmic ? `log10 ${name}` : name);

/** All that decides its training, apart from the data and the backend. `spectra` is the most pixels to fit. */
export type RadianceTraining = Omit<
  TrainingSettings,
  'recipe' | 'noise' | 'encoding' | 'networkPerBand' | 'dropout'
> & { components: number };

export interface RadianceModel {
  /** Its product has the same name. */
  name: string;
  reference: string;
  /** Raise it with any change to the screening, so that orbits are read again. */
  screenVersion: number;
  /** The sensor whose maps it learns and fills. */
  standard: string;
  targets: readonly Target[];
  presets: Record<'default' | 'paper', RadianceTraining>;
  /** Each gives the reason why a pixel is left out, if it is. The first needs no spectra. */
  screenPlaces(places: Sightings, surface: Surface): (pixel: number) => string | undefined;
  /** It first fills in the cloud fractions and aerosol indices that are missing. */
  screenSpectra(
    pixels: Pixels & Surface,
    wavelengthsNm: readonly number[],
  ): (pixel: number) => string | undefined;
  /** The network's inputs before they are scaled, and the same in words. */
  features(pixels: Pixels, components: Basis['components']): ArrayLike<number>[];
  coding: string;
  estimate(pixels: Pixels, model: Model): Promise<Retrieved>;
  /** Which pixels may stand for a station. */
  matchups: { maxKm: number; maxSunZenithDeg: number; maxViewZenithDeg: number };
}

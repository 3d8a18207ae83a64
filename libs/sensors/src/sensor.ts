// All that nearblue must be told of a sensor. The rest is trained from it.
import type { Suite } from './suites';

/** For the OCI algorithm, from Table 1 of NASA's document, version 1.1, doi:10.5067/JCQB8QALDOYD. */
interface BandRatio {
  bluesNm: readonly number[];
  coefficients: readonly number[];
  /** For the colour index, where the green band is not at 555 nm. From OCSSW's `conv_rrs_to_555`. */
  to555?: readonly number[];
}

/** From the bands' albedo to that of 400 to 700 nm. */
export interface Broadband {
  constant: number;
  /** One for each of the sensor's bands. */
  weights: readonly number[];
}

export interface Sensor {
  id: string;
  title: string;
  /** As in OBPG's global attributes. */
  instrument: string;
  platform: string;
  /** Other spellings of the platform that files use. */
  platformAliases: readonly string[];
  /** The first field of OBPG's current file names. */
  filePrefix: string;
  /** Matches the old names: a letter, the date, and for VIIRS a platform tag. */
  oldFileName?: RegExp;
  /** For a product that is not OBPG's: matches its files' name, `id` or `title`. */
  mark?: RegExp;
  /** The year of its launch, and of its last data if it has ended. */
  years: readonly [first: number, last?: number];
  /** The bands that retrievals use, which every granule must have. Other bands are carried along. */
  bandsNm: readonly number[];
  /** How far a file's band may lie from one of `bandsNm` and stand for it. */
  bandToleranceNm: number;
  /** The grid for Level-2 input when none is asked for. */
  resolution: '4km' | '9km';
  /** Local time of the daytime equator crossing, which NASA's data day depends on. */
  crossingHour: (timeMs: number) => number;
  /** The longest that one swath lasts. A file's name gives only its start. */
  swathMinutes: number;
  chlorophyll: BandRatio;
  /** Table 1 of Yu et al. 2022, where that is for these bands. Otherwise they are fitted. */
  albedoWeights?: Broadband;
  /** The kinds of real file that its readers were tested on, for the manual. Empty for none. */
  realFiles: string;
  /** Defaults, which the settings file overrides when NASA renames one. */
  collections: Record<string, string>;
  /** Where its files are to be had, if NASA does not have them. */
  archive?: string;
  /** Whether each collection has a near-real-time twin, named with `_NRT`. */
  hasNrt: boolean;
  /** Set where the Level-2 suite of reflectance does not hold the other variables. */
  suites?: readonly Suite[];
  /** The Level-2 flags that NASA's Level 3 stopped masking at some processing version, in every suite or in one. */
  unmasked?: readonly { flag: string; since: string; suite?: string }[];
}

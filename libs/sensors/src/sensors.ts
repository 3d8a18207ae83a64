import { choose } from '@nearblue/core/errors';
import { obpgCollections } from './collections';
import { aquaCrossingHour, seawifsCrossingHour } from './orbit-drift';
import { PACE_SUITES, type Suite } from './suites';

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
  /** Defaults, which the settings file overrides when NASA renames one. */
  collections: Record<string, string>;
  /** Whether each collection has a near-real-time twin, named with `_NRT`. */
  hasNrt: boolean;
  /** Set where the Level-2 suite of reflectance does not hold the other variables. */
  suites?: readonly Suite[];
  /** The Level-2 flags that NASA's Level 3 stopped masking at some processing version, in every suite or in one. */
  unmasked?: readonly { flag: string; since: string; suite?: string }[];
}

const VIIRS = {
  instrument: 'VIIRS',
  bandToleranceNm: 2,
  resolution: '4km',
  crossingHour: () => 13.5,
  hasNrt: true,
} as const;

export const SENSORS: readonly Sensor[] = [
  {
    id: 'seawifs',
    title: 'SeaWiFS',
    years: [1997, 2010],
    instrument: 'SeaWiFS',
    platform: 'Orbview-2',
    platformAliases: ['SeaStar'],
    filePrefix: 'SEASTAR_SEAWIFS',
    oldFileName: /^S\d{7}/,
    bandsNm: [412, 443, 490, 510, 555, 670],
    bandToleranceNm: 2,
    resolution: '9km',
    crossingHour: seawifsCrossingHour,
    // The MLAC collection repeats some of these observations at full resolution.
    collections: obpgCollections('SeaWiFS', 'GAC_OC'),
    hasNrt: false,
  },
  {
    id: 'modis-aqua',
    title: 'MODIS-Aqua',
    years: [2002],
    instrument: 'MODIS',
    platform: 'Aqua',
    platformAliases: [],
    filePrefix: 'AQUA_MODIS',
    oldFileName: /^A\d{7}/,
    bandsNm: [412, 443, 488, 531, 547, 667],
    // Early files call the 547 nm band 551.
    bandToleranceNm: 4,
    resolution: '4km',
    crossingHour: aquaCrossingHour,
    collections: obpgCollections('MODISA'),
    hasNrt: true,
  },
  {
    ...VIIRS,
    id: 'viirs-snpp',
    title: 'VIIRS-SNPP',
    years: [2011],
    platform: 'Suomi-NPP',
    platformAliases: ['SNPP', 'NPP'],
    filePrefix: 'SNPP_VIIRS',
    oldFileName: /^V\d{7}(?!.*_JPSS)/,
    bandsNm: [410, 443, 486, 551, 671],
    collections: obpgCollections('VIIRSN'),
  },
  {
    ...VIIRS,
    id: 'viirs-noaa20',
    title: 'VIIRS-NOAA-20',
    years: [2017],
    platform: 'JPSS-1',
    platformAliases: ['NOAA-20'],
    filePrefix: 'JPSS1_VIIRS',
    oldFileName: /^V\d{7}.*_JPSS1/,
    bandsNm: [411, 445, 489, 556, 667],
    collections: obpgCollections('VIIRSJ1'),
  },
  {
    ...VIIRS,
    id: 'viirs-noaa21',
    title: 'VIIRS-NOAA-21',
    years: [2022],
    platform: 'JPSS-2',
    platformAliases: ['NOAA-21'],
    filePrefix: 'JPSS2_VIIRS',
    oldFileName: /^V\d{7}.*_JPSS2/,
    // The centres of the at-launch response. OBPG's labels for them are unconfirmed, so the
    // tolerance also admits NOAA-20's.
    bandsNm: [411, 445, 488, 555, 671],
    bandToleranceNm: 4,
    collections: obpgCollections('VIIRSJ2'),
  },
  {
    id: 'pace-oci',
    title: 'PACE OCI',
    years: [2024],
    instrument: 'OCI',
    platform: 'PACE',
    platformAliases: [],
    filePrefix: 'PACE_OCI',
    bandsNm: [413, 442, 490, 510, 555, 670],
    bandToleranceNm: 1,
    resolution: '4km',
    crossingHour: () => 13,
    collections: {
      l2: 'PACE_OCI_L2_AOP',
      l3m: 'PACE_OCI_L3M_AOP',
      'l2.chlor_a': 'PACE_OCI_L2_BGC',
      'l3m.chlor_a': 'PACE_OCI_L3M_BGC',
      'l2.Kd_490': 'PACE_OCI_L2_IOP',
      'l3m.Kd_490': 'PACE_OCI_L3M_KD',
      'l2.bbp_442': 'PACE_OCI_L2_IOP',
      'l3m.bbp_442': 'PACE_OCI_L3M_IOP',
      'l2.par': 'PACE_OCI_L2_PAR',
      'l3m.par': 'PACE_OCI_L3M_PAR',
    },
    suites: PACE_SUITES,
    // From `l2_flag_names` in NASA's mapped files.
    unmasked: [
      { flag: 'ATMWARN', since: '3.1' },
      { flag: 'COCCOLITH', since: '3.2', suite: 'AOP' },
    ],
    hasNrt: true,
  },
];

export const SENSOR_IDS = SENSORS.map(({ id }) => id);

/** It stands in a sensor's place for what is made from the atmosphere alone. */
export const ATMOSPHERE = 'atmosphere';

export function findSensor(name: string): Sensor {
  return SENSORS[SENSOR_IDS.indexOf(choose('sensor', name, SENSOR_IDS))];
}

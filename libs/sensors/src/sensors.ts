import { choose } from '@nearblue/core/errors';
import { obpgCollections } from './collections';
import { aquaCrossingHour, seawifsCrossingHour, terraCrossingHour } from './orbit-drift';
import type { Sensor } from './sensor';
import { PACE_SUITES } from './suites';

const OC4 = {
  bluesNm: [443, 490, 510],
  coefficients: [0.32814, -3.20725, 3.22969, -1.36769, -0.81739],
};

const FROM_560 = [0.001148, 1.023, -0.103624, 0.979, -0.000121];

const MERIS_RATIO = {
  bluesNm: [443, 490, 510],
  coefficients: [0.42487, -3.20974, 2.89721, -0.75258, -0.98259],
  to555: FROM_560,
};

/** The table's are for OLCI with 674 nm, and 665 nm stands for it. */
const MERIS_ALBEDO = { constant: 2e-5, weights: [0.1111, 0.0839, 0.1884, 0, 0.2827, 0.3966] };

const MODIS = {
  instrument: 'MODIS',
  platformAliases: [],
  bandsNm: [412, 443, 488, 531, 547, 667],
  // Early files call the 547 nm band 551.
  bandToleranceNm: 4,
  resolution: '4km',
  swathMinutes: 6,
  chlorophyll: {
    bluesNm: [443, 488],
    coefficients: [0.26294, -2.64669, 1.28364, 1.08209, -1.76828],
    to555: [0.001723, 0.986, 0.081495, 1.031, 0.000216],
  },
  // The table has 678 nm, which not every file has, and 667 nm stands for it.
  albedoWeights: { constant: 4e-5, weights: [0.0581, 0.173, 0.1188, 0, 0.3187, 0.4197] },
  hasNrt: true,
} as const;

const OLCI = {
  instrument: 'OLCI',
  bandsNm: [400, 412, 443, 490, 510, 560, 665],
  bandToleranceNm: 1,
  resolution: '4km',
  crossingHour: () => 10,
  swathMinutes: 50,
  chlorophyll: {
    bluesNm: [443, 490, 510],
    coefficients: [0.4254, -3.21679, 2.86907, -0.62628, -1.09333],
    to555: FROM_560,
  },
  albedoWeights: { ...MERIS_ALBEDO, weights: [0, ...MERIS_ALBEDO.weights] },
  realFiles: '',
  hasNrt: true,
} as const;

/** The full-resolution collection repeats these observations. */
const OLCI_REDUCED = { level2: 'ERR_OC', level3: 'ERR_', hasPar: false };

const VIIRS = {
  instrument: 'VIIRS',
  bandToleranceNm: 2,
  resolution: '4km',
  crossingHour: () => 13.5,
  swathMinutes: 6,
  albedoWeights: { constant: 2e-5, weights: [0.0793, 0.1105, 0.1765, 0.2962, 0.4155] },
  realFiles: '',
  hasNrt: true,
} as const;

/** A new one goes last: the order numbers a record's sensors, and breaks ties in `bestFitting`. */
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
    swathMinutes: 50,
    chlorophyll: OC4,
    realFiles: 'Binned reflectance, mapped chlorophyll',
    // The MLAC collection repeats some of these observations at full resolution.
    collections: obpgCollections('SeaWiFS', { level2: 'GAC_OC' }),
    hasNrt: false,
  },
  {
    ...MODIS,
    id: 'modis-aqua',
    title: 'MODIS-Aqua',
    years: [2002],
    platform: 'Aqua',
    filePrefix: 'AQUA_MODIS',
    oldFileName: /^A\d{7}/,
    crossingHour: aquaCrossingHour,
    realFiles: 'Swaths, binned PAR, mapped POC',
    collections: obpgCollections('MODISA'),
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
    chlorophyll: {
      bluesNm: [443, 486],
      coefficients: [0.23548, -2.63001, 1.65498, 0.16117, -1.37247],
      to555: [0.001597, 0.988, 0.062195, 1.014, 0.000128],
    },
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
    chlorophyll: {
      bluesNm: [445, 489],
      coefficients: [0.28153, -2.65472, 1.30882, 1.31521, -2.08622],
    },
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
    chlorophyll: {
      bluesNm: [445, 488],
      coefficients: [0.24765, -2.54926, 1.55323, 0.39485, -1.54632],
    },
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
    swathMinutes: 6,
    // It has SeaWiFS's bands.
    chlorophyll: OC4,
    realFiles: 'Cuts of a swath and of a map, mapped chlorophyll',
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
  {
    ...MODIS,
    id: 'modis-terra',
    title: 'MODIS-Terra',
    years: [2000],
    platform: 'Terra',
    filePrefix: 'TERRA_MODIS',
    oldFileName: /^T\d{7}/,
    crossingHour: terraCrossingHour,
    realFiles: '',
    collections: obpgCollections('MODIST'),
  },
  {
    ...OLCI,
    id: 'olci-s3a',
    title: 'OLCI-S3A',
    years: [2016],
    platform: 'Sentinel-3A',
    platformAliases: ['S3A'],
    filePrefix: 'S3A_OLCI',
    collections: obpgCollections('OLCIS3A', OLCI_REDUCED),
  },
  {
    ...OLCI,
    id: 'olci-s3b',
    title: 'OLCI-S3B',
    years: [2018],
    platform: 'Sentinel-3B',
    platformAliases: ['S3B'],
    filePrefix: 'S3B_OLCI',
    collections: obpgCollections('OLCIS3B', OLCI_REDUCED),
  },
  {
    id: 'meris',
    title: 'MERIS',
    years: [2002, 2012],
    instrument: 'MERIS',
    platform: 'Envisat',
    platformAliases: [],
    filePrefix: 'ENVISAT_MERIS',
    oldFileName: /^M\d{7}/,
    bandsNm: [413, 443, 490, 510, 560, 665],
    bandToleranceNm: 1,
    resolution: '4km',
    crossingHour: () => 10,
    swathMinutes: 50,
    chlorophyll: MERIS_RATIO,
    albedoWeights: MERIS_ALBEDO,
    realFiles: '',
    // The full-resolution collection repeats these observations.
    collections: obpgCollections('MERIS', { level2: 'RR_OC' }),
    hasNrt: false,
  },
  {
    id: 'oc-cci',
    title: 'ESA OC-CCI',
    years: [1997],
    instrument: 'Merged',
    platform: 'OC-CCI',
    platformAliases: [],
    filePrefix: 'ESACCI-OC',
    mark: /^ESACCI-OC-|\bESA CCI Ocean Colour\b|\bESA OC.CCI\b/i,
    // From version 5 on, its sensors are shifted to MERIS's bands.
    bandsNm: [412, 443, 490, 510, 560, 665],
    bandToleranceNm: 1,
    resolution: '4km',
    // It has no swaths.
    crossingHour: () => 12,
    swathMinutes: 0,
    chlorophyll: MERIS_RATIO,
    albedoWeights: MERIS_ALBEDO,
    realFiles: '',
    collections: {},
    archive: 'https://www.oceancolour.org',
    hasNrt: false,
  },
];

export const SENSOR_IDS = SENSORS.map(({ id }) => id);

/** It stands in a sensor's place for what is made from the atmosphere alone. */
export const ATMOSPHERE = 'atmosphere';

/** The product that is not OBPG's, of which a file's name or attributes speak. */
export const sensorMarkedIn = (texts: readonly string[]) =>
  SENSORS.find(({ mark }) => texts.some((text) => mark?.test(text)));

export function findSensor(name: string): Sensor {
  return SENSORS[SENSOR_IDS.indexOf(choose('sensor', name, SENSOR_IDS))];
}

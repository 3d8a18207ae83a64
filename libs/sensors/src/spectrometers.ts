// The instruments whose top-of-atmosphere spectra are read.
import { choose } from '@nearblue/core/errors';

/** The spacing of smoothed spectra, and the full width at half maximum of their triangle. */
export const SMOOTHING_NM = 2.5;

/** The wavelengths that one radiance file gives, both ends included. */
export interface Detector {
  /** Its files' kind, and the last word of the setting for their collection. */
  name: string;
  fromNm: number;
  toNm: number;
}

export interface Spectrometer {
  id: string;
  title: string;
  instrument: string;
  platform: string;
  detectors: readonly Detector[];
  /** Whether the sun's spectrum is in a file of its own. */
  needsSun: boolean;
  /** CMR's short names, by `l1b.` and the kind of file. */
  collections: Record<string, string>;
}

/** The 70 and 74 wavelengths of Fasnacht et al. 2022, section 2.1. OMI's two detectors both give 355 nm. */
export const SPECTROMETERS: readonly Spectrometer[] = [
  {
    id: 'tropomi',
    title: 'TROPOMI',
    instrument: 'TROPOMI',
    platform: 'Sentinel-5P',
    detectors: [
      { name: 'band3', fromNm: 320, toNm: 397.5 },
      { name: 'band4', fromNm: 405, toNm: 497.5 },
    ],
    needsSun: true,
    collections: {
      'l1b.band3': 'S5P_L1B_RA_BD3_HiR',
      'l1b.band4': 'S5P_L1B_RA_BD4_HiR',
      'l1b.sun': 'S5P_L1B_IR_UVN',
    },
  },
  {
    id: 'omi',
    title: 'OMI',
    instrument: 'OMI',
    platform: 'Aura',
    detectors: [
      { name: 'uv', fromNm: 320, toNm: 355 },
      { name: 'vis', fromNm: 355, toNm: 500 },
    ],
    needsSun: true,
    collections: {
      'l1b.uv': 'OML1BRUG@004',
      'l1b.vis': 'OML1BRVG@004',
      'l1b.sun': 'OML1BIRR@004',
    },
  },
  {
    id: 'pace-oci',
    title: 'PACE OCI',
    instrument: 'OCI',
    platform: 'PACE',
    detectors: [{ name: 'blue', fromNm: 320, toNm: 500 }],
    needsSun: false,
    collections: { 'l1b.blue': 'PACE_OCI_L1B_SCI' },
  },
];

export const SPECTROMETER_IDS = SPECTROMETERS.map(({ id }) => id);

export const findSpectrometer = (id: string) =>
  SPECTROMETERS[SPECTROMETER_IDS.indexOf(choose('spectrometer', id, SPECTROMETER_IDS))];

export const wavelengthsOf = ({ fromNm, toNm }: Detector) =>
  Array.from({ length: (toNm - fromNm) / SMOOTHING_NM + 1 }, (_, i) => fromNm + i * SMOOTHING_NM);

/** The wavelengths of its smoothed spectra. */
export const spectrumOf = ({ detectors }: Spectrometer) => detectors.flatMap(wavelengthsOf);

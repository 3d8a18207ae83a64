// Each pixel's sun, view and wind.
import { meanNoonZenith } from '@nearblue/optics';
import { daysIn } from '@nearblue/periods';
import type { Spectra } from '@nearblue/product';
import { AZIMUTH_NAMES, VIEW_NAMES } from './g-table';
import { WIND_MS, type AlbedoSettings } from './settings';

/** Angles are in degrees. One that could not be read is infinite. */
export interface Conditions {
  /** The sun that the albedo is for, and whether that was asked for. */
  sun: number;
  asked: boolean;
  /** The geometry that the reflectance is for. */
  seen: [sun: number, view: number, azimuth: number];
  windMs: number;
}

const NORMALISED: Conditions['seen'] = [0, 0, 0];

function inMap(spectra: Spectra, days: number[], { sza, wind: windMs }: AlbedoSettings) {
  const [lats, noonAt] = [spectra.column?.('lat') ?? [], meanNoonZenith(days)];
  const byLatitude = new Map<number, Conditions>();
  return (i: number): Conditions => {
    const known = byLatitude.get(lats[i]);
    if (known) return known;
    const found = {
      sun: sza ?? noonAt(lats[i]),
      asked: sza !== undefined,
      seen: NORMALISED,
      windMs,
    };
    byLatitude.set(lats[i], found);
    return found;
  };
}

function inTable({ column, normalised }: Spectra, settings: AlbedoSettings) {
  const [suns, views, azimuths, winds] = [
    ['sza'],
    VIEW_NAMES,
    AZIMUTH_NAMES,
    ['wind', 'wind_speed', 'windspeed'],
  ].map((names) => column?.(...names));
  return (i: number): Conditions => {
    const [own, wind] = [suns?.[i] ?? NaN, winds?.[i] ?? NaN];
    const sun = settings.sza ?? own;
    return {
      sun: sun || 0,
      asked: !Number.isNaN(sun),
      seen:
        normalised || settings.normalised
          ? NORMALISED
          : [own || 0, Math.abs(views?.[i] || 0), azimuths?.[i] ?? NaN],
      windMs: wind >= 0 && wind <= WIND_MS.most ? wind : settings.wind,
    };
  };
}

/** Pixels that share their conditions get the same object. */
export const conditionsOf = (spectra: Spectra, settings: AlbedoSettings) =>
  spectra.days
    ? inMap(spectra, spectra.days.flatMap(daysIn), settings)
    : inTable(spectra, settings);

// Each pixel's sun, view and wind.
import { meanNoonZenith } from '@nearblue/science/optics';
import { daysIn } from '@nearblue/core/periods';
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
  const at = (lat: number): Conditions => ({
    sun: sza ?? noonAt(lat),
    asked: sza !== undefined,
    seen: NORMALISED,
    windMs,
  });
  let last: { lat: number; conditions: Conditions } | undefined;
  return (i: number): Conditions => {
    if (!last || last.lat !== lats[i]) last = { lat: lats[i], conditions: at(lats[i]) };
    return last.conditions;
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

/** A map's pixels along a row get the same object. */
export const conditionsOf = (spectra: Spectra, settings: AlbedoSettings) =>
  spectra.days
    ? inMap(spectra, spectra.days.flatMap(daysIn), settings)
    : inTable(spectra, settings);

// Fasnacht et al. 2022, section 2.4.
import type { RadianceModel } from '@nearblue/product';
import { sceneReader } from './scene';

const LEAST_WATER = 0.9;
const SOUTHERNMOST_DEG = -70;
const MOST_CLOUD = 0.5;
const MOST_AEROSOL_INDEX = 3;
/** Not the paper's: NASA maps no ocean colour under a lower sun, so there is nothing to learn from. */
const LOWEST_SUN_DEG = 75;
/** Sea ice reaches no nearer to the equator. */
const ICE_LATITUDE_DEG = 35;

export const screenPlaces: RadianceModel['screenPlaces'] = (places, surface) => (i) => {
  if (places.sunZenithDeg[i] > LOWEST_SUN_DEG) return 'low sun';
  if (places.lat[i] < SOUTHERNMOST_DEG) return 'south of 70 S';
  if (!(surface.water[i] >= LEAST_WATER)) return 'land';
  if (surface.ice[i] > 0) return 'ice';
  if (places.cloudFraction[i] > MOST_CLOUD) return 'thick cloud';
  return places.aerosolIndex[i] > MOST_AEROSOL_INDEX ? 'absorbing aerosol' : undefined;
};

export const screenSpectra: RadianceModel['screenSpectra'] = (pixels, wavelengthsNm) => {
  const { cloudFraction, aerosolIndex, ice, lat, spectra } = pixels;
  const sceneAt = sceneReader(pixels, wavelengthsNm);
  const bright = new Uint8Array(lat.length);
  for (let i = 0; i < lat.length; i++) {
    const scene = sceneAt(i);
    bright[i] = Number(scene.cloudFraction > MOST_CLOUD);
    if (Number.isNaN(cloudFraction[i])) cloudFraction[i] = scene.cloudFraction;
    if (Number.isNaN(aerosolIndex[i])) aerosolIndex[i] = scene.aerosolIndex;
  }
  return (i) => {
    // A white surface under a high sun gives 1 / pi.
    if (!spectra.every((column) => column[i] > 0 && column[i] < 1)) return 'bad spectrum';
    if (cloudFraction[i] > MOST_CLOUD) return 'thick cloud';
    // A cloud product allows for a bright surface, and so may call ice clear.
    if (bright[i] && Number.isNaN(ice[i]) && Math.abs(lat[i]) > ICE_LATITUDE_DEG) return 'ice';
    return aerosolIndex[i] <= MOST_AEROSOL_INDEX ? undefined : 'absorbing aerosol';
  };
};

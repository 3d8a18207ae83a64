// Cloud and absorbing aerosol, from a pixel's own radiances.
import { nearestBand, RADIANS } from '@nearblue/science/optics';
import type { Pixels } from '@nearblue/product';
import { albedoUnder, rayleighAtmosphere, reflectanceOver } from '@nearblue/science/radiation';

/** The cloud's is that of OMI's and TROPOMI's cloud products. The sea's is a usual value in the blue. */
const ALBEDO = { cloud: 0.8, sea: 0.06 };
/** OMI's own cloud algorithm looks near 477 nm, and its aerosol index at 354 and 388 nm. */
const WAVELENGTHS_NM = [477.5, 355, 387.5];

const airs = new Map<number, ReturnType<typeof rayleighAtmosphere>>();

/**
 * The effective cloud fraction is the share of a bright Lambertian cloud that gives the reflectance.
 * The aerosol index is the darkening at the shorter wavelength, against clean air over a surface that
 * matches the longer.
 */
export function sceneReader(pixels: Pixels, wavelengthsNm: readonly number[]) {
  const [blue, short, long] = WAVELENGTHS_NM.map((wanted) => {
    const band = nearestBand(wavelengthsNm, wanted);
    const air = airs.get(wavelengthsNm[band]) ?? rayleighAtmosphere(wavelengthsNm[band]);
    airs.set(wavelengthsNm[band], air);
    return { air, radiance: pixels.spectra[band] };
  });
  return (i: number) => {
    const view = {
      sunZenithDeg: pixels.sunZenithDeg[i],
      viewZenithDeg: pixels.viewZenithDeg[i],
      azimuthDeg: pixels.azimuthDeg[i],
    };
    const toReflectance = Math.PI / Math.cos(view.sunZenithDeg * RADIANS);
    const air = blue.air(view);
    const [clear, cloudy] = [reflectanceOver(air, ALBEDO.sea), reflectanceOver(air, ALBEDO.cloud)];
    const albedo = albedoUnder(long.air(view), toReflectance * long.radiance[i]);
    const expected = reflectanceOver(short.air(view), albedo);
    const share = (toReflectance * blue.radiance[i] - clear) / (cloudy - clear);
    return {
      cloudFraction: Math.max(0, Math.min(1, share)),
      aerosolIndex: -100 * Math.log10((toReflectance * short.radiance[i]) / expected),
    };
  };
}

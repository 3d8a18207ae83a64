// QAA_Lee11: Yu et al. 2022, Remote Sens. Environ. 269, 112807, section 2.1.1, as their code has it.
import { belowSurface, nearestBand, type Water } from '@nearblue/optics';
import type { G } from './angular';

/** One value for each band, in 1/m. */
export interface Iops {
  a: Float64Array;
  bbp: Float64Array;
}

/** Gives a function that inverts one spectrum. Each call overwrites the last one's result. */
export function inverterFor(water: readonly Water[]): (Rrs: ArrayLike<number>, g: G) => Iops {
  const bandsNm = water.map(({ wavelengthNm }) => wavelengthNm);
  const [blueBand, cyanBand, greenBand, redBand] = [443, 490, 555, 670].map((nm) =>
    nearestBand(bandsNm, nm),
  );
  // Their code takes the red reference to be at 670 nm, whatever the band.
  const [fromGreen, fromRed] = [bandsNm[greenBand], 670].map((referenceNm) =>
    bandsNm.map((nm) => Math.log(referenceNm / nm)),
  );
  const iops = { a: new Float64Array(water.length), bbp: new Float64Array(water.length) };
  return (Rrs, g) => {
    const blue = belowSurface(Rrs[blueBand]);
    const cyan = belowSurface(Rrs[cyanBand]);
    const green = belowSurface(Rrs[greenBand]);
    const red = belowSurface(Rrs[redBand]);
    const clear = Rrs[redBand] < 0.0015;
    const chi = Math.log10((blue + cyan) / (green + (5 * red * red) / cyan));
    const nonWater = clear
      ? Math.exp(Math.LN10 * (-1.146 - 1.366 * chi - 0.469 * chi * chi))
      : 0.39 * (red / (blue + cyan)) ** 1.14;

    const R = Rrs[clear ? greenBand : redBand];
    const { aw, bbw: w } = water[clear ? greenBand : redBand];
    const c = aw + nonWater + w;
    const A = g[2] + g[3] - R;
    const B = g[0] * w + (g[2] - 2 * R) * c;
    const C = g[0] * w * c + g[1] * w * w - R * c * c;
    const reference = (Math.sqrt(B * B - 4 * A * C) - B) / (2 * A);
    const eta = 2 * (1 - 1.2 * Math.exp((-0.9 * blue) / green));

    for (let band = 0; band < water.length; band++) {
      const { bbw } = water[band];
      const bbp = reference * Math.exp(eta * (clear ? fromGreen : fromRed)[band]);
      const X = g[0] * bbw + g[2] * bbp;
      const Y = g[1] * bbw * bbw + g[3] * bbp * bbp;
      iops.bbp[band] = bbp;
      iops.a[band] = (X + Math.sqrt(X * X + 4 * Rrs[band] * Y)) / (2 * Rrs[band]) - bbw - bbp;
    }
    return iops;
  };
}

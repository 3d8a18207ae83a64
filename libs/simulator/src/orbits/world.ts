// The sea and the sky under the simulated orbits. In this sea, CDOM, particles and the phytoplankton's
// shape each vary apart from the chlorophyll, and all of it drifts from month to month.
import { pureSeawater, reflectanceLee2004 } from '@nearblue/science/optics';
import type { Day } from '@nearblue/core/periods';
import {
  drawConstituents,
  opticsOf,
  seededRandom,
  shapeSampler,
  SHIPPED_SHAPES,
} from '@nearblue/science/synthesis';
import { simulatedAncillary } from '../ancillary';
import { noise, sample, tabulate, type CoarseField } from '../fields';
import { simulatedOcean } from '../ocean';

export interface Weather {
  /** The share of the pixel under cloud, and that cloud's water path. */
  cover: number;
  lwpGm2: number;
  aot550: number;
  /** The share of the aerosol that is dust. */
  dust: number;
  ozoneDu: number;
  windMs: number;
  ice: boolean;
}

const DRIFT_DEG_A_DAY = 0.4;
const SHAPE_COMPONENTS = 3;

let ocean: Promise<CoarseField> | undefined;
const between = (least: number, value: number, most: number) =>
  Math.max(least, Math.min(most, value));

/** Gives Rrs at some wavelengths from 350 nm, at any place on a day. */
export async function seaOn(day: Day, wavelengthsNm: readonly number[]) {
  const base = await (ocean ??= simulatedOcean());
  const { normal } = seededRandom(31);
  const patterns = Array.from({ length: 8 + SHAPE_COMPONENTS }, () => noise(normal, 14, 2));
  const [water, shapeOf] = [
    wavelengthsNm.map(pureSeawater),
    shapeSampler(SHIPPED_SHAPES, wavelengthsNm),
  ];
  return (lat: number, lon: number): number[] => {
    const [bloom, ...draws] = patterns.map((pattern) =>
      pattern(lat, lon - ((DRIFT_DEG_A_DAY * day) % 360)),
    );
    const scores = draws.splice(0, SHAPE_COMPONENTS);
    const uniform = () => 1 / (1 + Math.exp(-1.7 * (draws.pop() ?? 0)));
    const constituents = drawConstituents(10 ** (sample(base, lat, lon) + 0.12 * bloom), uniform);
    // One group throughout: the jumps between the groups' shapes would draw contours on the map.
    return shapeOf(0.015, { uniform, normal: () => scores.shift() ?? 0 }).map((shape, band) => {
      const { a, bbp } = opticsOf(constituents, shape, water[band]);
      return reflectanceLee2004(a, water[band].bbw, bbp);
    });
  };
}

export function weatherOn(day: Day): (lat: number, lon: number) => Weather {
  const air = simulatedAncillary(day, 1);
  const { normal } = seededRandom(day);
  const [clouds, wind] = [noise(normal, 12, 4), noise(normal, 20, 2)];
  const [lwp, aot, ozone] = [air.lwp, air.aot, air.ozone].map((field) =>
    tabulate(90, (lat, lon) => field(lat, lon, 13.5)),
  );
  return (lat, lon) => {
    const cover = between(0, 0.38 + 0.42 * clouds(lat, lon) + 0.15 * (lat / 60) ** 2, 1);
    const aot550 = sample(aot, lat, lon);
    return {
      cover,
      lwpGm2: 4 + 1.3 * cover * sample(lwp, lat, lon),
      aot550,
      dust: between(0, (aot550 - 0.12) / aot550, 1),
      ozoneDu: sample(ozone, lat, lon),
      windMs: between(1, 7 + 3 * wind(lat, lon), 18),
      ice: lat < -63 || lat > 76,
    };
  };
}

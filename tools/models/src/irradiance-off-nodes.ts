// What interpolation adds: the shipped table against the solver, under random skies.
import {
  CHANNELS,
  loadIrradianceTable,
  PROFILES,
  SKY_LIMITS,
  solveSkyGrid,
} from '@nearblue/science/radiation';
import { logUniform, seededRandom } from '@nearblue/science/synthesis';
import { percentOff } from './irradiance-truth';

const SUN_RANGES_DEG = [
  [0, 75],
  [75, 85],
  [85, 90],
] as const;

/**
 * Errors in percent, by range of the sun, then channel. Each column of ozone has 12 skies and 16
 * suns. Draws are even in the value or in its logarithm, to reach both ends of every axis.
 */
export function offNodeErrors(columns: number): number[][][] {
  const random = seededRandom(101);
  const even = (least: number, most: number) => least + (most - least) * random.uniform();
  const uneven = (least: number, most: number) => logUniform(least, most, random);
  const [[, mostAot], [, mostLwp]] = [SKY_LIMITS.aot550, SKY_LIMITS.lwpGm2];
  const ranges = [8, 4, 4].flatMap((count, range) => new Array<number>(count).fill(range));
  const errors = SUN_RANGES_DEG.map(() => CHANNELS.map((): number[] => []));
  const out = new Float64Array(CHANNELS.length);
  for (let column = 0; column < columns; column++) {
    const skies = {
      profile: PROFILES[column % PROFILES.length],
      ozoneDu: (column % 2 ? even : uneven)(...SKY_LIMITS.ozoneDu),
      aot550: [uneven(0.005, 0.5), uneven(0.05, mostAot), even(0, mostAot)],
      lwpGm2: [0, uneven(0.1, 50), uneven(5, mostLwp), even(0, mostLwp)],
    };
    const suns = ranges.map((range) => even(SUN_RANGES_DEG[range][0], SUN_RANGES_DEG[range][1]));
    const solved = solveSkyGrid(skies, suns);
    for (const [a, aot550] of skies.aot550.entries()) {
      for (const [w, lwpGm2] of skies.lwpGm2.entries()) {
        const under = loadIrradianceTable().under({ ...skies, aot550, lwpGm2 });
        solved[a][w].forEach((channels, sun) => {
          under(suns[sun], out);
          channels.forEach((value, c) => errors[ranges[sun]][c].push(percentOff(out[c], value)));
        });
      }
    }
  }
  return errors;
}

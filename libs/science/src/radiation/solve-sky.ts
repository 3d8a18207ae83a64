// Every channel from the solver itself. The table holds these values at its nodes.
import { AEROSOL_SHARES, CLOUD_KM, cloudShares, gasLayers, mixedInto } from './atmosphere/layers';
import { LEVELS_KM, type StandardAtmosphere } from './atmosphere/profiles';
import { maritimeAerosol, waterCloud } from './atmosphere/scatterers';
import { BANDS, RESOLUTION, seaTransmittance, termsOf, type Resolution } from './channels';
import { CHANNELS, type Sky } from './sky';
import { addLayers, emptyStack, fluxesOver, type Fluxes } from './solver/adding';
import { geometryOf, type Geometry } from './solver/geometry';
import { scaled } from './solver/medium';

export const STREAMS = 10;

export interface SolveOptions {
  streams?: number;
  planeParallel?: boolean;
  resolution?: Resolution;
}

/** Every pair of an aerosol and a cloud, under the same ozone. */
export interface SkyGrid {
  profile: StandardAtmosphere;
  ozoneDu: number;
  aot550: readonly number[];
  lwpGm2: readonly number[];
}

const CLOUD_SHARES = cloudShares(CLOUD_KM);
const FIRST_HAZY = AEROSOL_SHARES.findIndex((share) => share > 0);
const FIRST_CLOUDY = CLOUD_SHARES.findIndex((share) => share > 0);
const UNDER_SURFACE = CHANNELS.map((channel) => BANDS[channel].underSurface ?? false);

/** Gives a function that adds one interval's irradiance to the channels of each solar zenith angle. */
function summing({ mu, sunMu }: Geometry) {
  const [ofStreams, ofSuns] = [mu.map(seaTransmittance), sunMu.map(seaTransmittance)];
  return (fluxes: Fluxes[], weights: number[], sums: Float64Array[]) =>
    fluxes.forEach(({ direct, diffuse, beam, streams }, sun) => {
      const under = streams.reduce((sum, flux, i) => sum + flux * ofStreams[i], beam * ofSuns[sun]);
      for (let c = 0; c < weights.length; c++)
        sums[sun][c] += weights[c] * (UNDER_SURFACE[c] ? under : direct + diffuse);
    });
}

/** The channels, by aerosol, cloud and sun. The layers above each of them are solved only once. */
export function solveSkyGrid(
  { profile, ozoneDu, aot550, lwpGm2 }: SkyGrid,
  sunZenithsDeg: readonly number[],
  { streams = STREAMS, planeParallel = false, resolution = RESOLUTION }: SolveOptions = {},
): Float64Array[][][] {
  const levelsKm = planeParallel ? undefined : LEVELS_KM;
  const geometry = geometryOf({ sunZenithsDeg, streams, levelsKm });
  const add = summing(geometry);
  const sums = aot550.map(() =>
    lwpGm2.map(() => sunZenithsDeg.map(() => new Float64Array(CHANNELS.length))),
  );
  const lowShares = CLOUD_SHARES.slice(FIRST_CLOUDY);
  for (const { interval, weights } of termsOf(resolution)) {
    const gas = gasLayers(profile, ozoneDu, interval);
    const unitCloud = waterCloud(interval.meanNm, 1);
    const overHaze = addLayers(emptyStack(geometry), gas.slice(0, FIRST_HAZY));
    aot550.forEach((aot, a) => {
      const hazy = mixedInto(gas, maritimeAerosol(interval.meanNm, aot), AEROSOL_SHARES);
      const overCloud = addLayers(overHaze, hazy.slice(FIRST_HAZY, FIRST_CLOUDY));
      lwpGm2.forEach((lwp, w) => {
        const low = mixedInto(hazy.slice(FIRST_CLOUDY), scaled(unitCloud, lwp), lowShares);
        add(fluxesOver(addLayers(overCloud, low), 0), weights, sums[a][w]);
      });
    });
  }
  return sums;
}

/** The channels for each sun. */
export function solveSky(
  sky: Omit<Sky, 'profile'> & Pick<SkyGrid, 'profile'>,
  sunZenithsDeg: readonly number[],
  options?: SolveOptions,
): Float64Array[] {
  const grid = { ...sky, aot550: [sky.aot550], lwpGm2: [sky.lwpGm2] };
  return solveSkyGrid(grid, sunZenithsDeg, options)[0][0];
}

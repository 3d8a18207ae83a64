// Simulated waters whose absorption is known by constituent.
import { truthOf, type Simulation, type Truth } from '@nearblue/models/learning';
import { pureSeawater, reflectanceLee2004 } from '@nearblue/science/optics';
import {
  asMeasured,
  drawCdomSlope,
  drawConstituents,
  inelasticScattering,
  logUniform,
  opticsOf,
  seededRandom,
  shapeDrawer,
  shapeWavelengths,
  type Constituents,
  type Random,
} from '@nearblue/science/synthesis';
import { chainBandsNm, UV_NM } from './bands';

export const RESULTS = ['ag_443', 'ad_443', 'aph_443'];

export const targetsAt = (bandsNm: readonly number[]) => [
  ...RESULTS,
  'aph_380',
  'adg_380',
  ...chainBandsNm(bandsNm).map((nm) => `bbp_${nm}`),
];

/** A truth's targets by name. */
export const knownIn = ({ targets: [ag, ad, aph, aph380, adg380, ...bbp] }: Truth) => ({
  ag,
  ad,
  aph,
  aph380,
  adg380,
  bbp,
});

export const wavelengthsAt = (bandsNm: readonly number[]) => [...bandsNm, UV_NM, 443];

interface Drawn {
  constituents: Constituents;
  bbpFactor: number;
  /** The standard deviation by which each band departs from the model of reflectance. */
  departure: number;
}

const drawIoccg = (leastAph440: number, random: Random): Drawn => ({
  constituents: drawConstituents(logUniform(leastAph440, 1, random), random.uniform),
  bbpFactor: 1,
  departure: 0,
});

/**
 * The IOCCG's recipe ties backscattering closely to chlorophyll, so a network reads CDOM from the
 * one where the sea gives no such clue. Here detritus and backscattering scatter log-normally.
 */
function drawLoose(random: Random): Drawn {
  const { uniform, normal } = random;
  const aph440 = logUniform(0.001, 2, random);
  const marine = drawConstituents(aph440, uniform);
  const ag440 = aph440 * (0.8 + aph440 / (0.02 + aph440)) * Math.exp(0.4 * normal());
  const detritus = Math.exp(0.6 * normal());
  return {
    constituents: {
      ...marine,
      ag440,
      agSlope: drawCdomSlope(ag440, random),
      adm440: aph440 * (0.2 + (0.7 * aph440) / (0.3 + aph440)) * detritus,
      bdm550: marine.bdm550 * detritus ** 0.5,
    },
    bbpFactor: Math.exp(0.7 * normal() + (0.4 * aph440) / (0.1 + aph440)),
    departure: 0.04,
  };
}

const LOOSE_SHARE = 0.5;

function drawWater(recipe: Simulation['recipe'], random: Random): Drawn {
  if (recipe !== 'natural') return drawIoccg(0.001, random);
  return random.uniform() < LOOSE_SHARE ? drawLoose(random) : drawIoccg(0.005, random);
}

/** The inputs are the sensor's bands, and Rrs(380), which every second spectrum lacks. */
export function simulateWaters(bandsNm: readonly number[], simulation: Simulation): Truth {
  const { count, seed, recipe, own } = simulation;
  const [random, wavelengthsNm] = [seededRandom(seed), wavelengthsAt(bandsNm)];
  const water = shapeWavelengths(wavelengthsNm).map(pureSeawater);
  const drawShape = shapeDrawer(wavelengthsNm, own, random);
  const addInelastic = inelasticScattering(wavelengthsNm, random);
  const [uv, blue] = [bandsNm.length, bandsNm.length + 1];
  const six = chainBandsNm(bandsNm).map((nm) => wavelengthsNm.indexOf(nm));
  const targets = targetsAt(bandsNm).length;
  const columns = Array.from({ length: targets + uv + 1 }, () => new Float32Array(count));
  for (let row = 0; row < count; row++) {
    const { constituents, bbpFactor, departure } = drawWater(recipe, random);
    const bands = drawShape(constituents.aph440).map((shape, band) => {
      const optics = opticsOf(constituents, shape, water[band]);
      const bbp = bbpFactor * optics.bbp;
      return { ...optics, bbp, Rrs: reflectanceLee2004(optics.a, water[band].bbw, bbp) };
    });
    const Rrs =
      recipe === 'natural'
        ? addInelastic(bands, constituents.aph440).map(
            (modelled) => modelled * Math.exp(departure * random.normal()),
          )
        : bands.map((band) => band.Rrs);
    const { ag, adm, aph } = bands[blue];
    const known = [ag, adm, aph, bands[uv].aph, bands[uv].ag + bands[uv].adm];
    const inputs = [...Rrs.slice(0, uv), row % 2 === 0 ? Rrs[uv] : NaN];
    [...known, ...six.map((band) => bands[band].bbp), ...inputs].forEach(
      (value, c) => (columns[c][row] = value),
    );
  }
  return truthOf(columns, targets);
}

/** Calibration and atmospheric correction are both worse in the UV, and the model of Raman scattering is a guess. */
const UV_GAIN_SD = 0.03;

export function withNoise(bandsNm: readonly number[], truth: Truth, random: Random): Truth {
  const inputs = asMeasured(
    truth.inputs,
    [...bandsNm, UV_NM],
    random,
    (band) => band < bandsNm.length,
  );
  const uv = inputs[bandsNm.length].map((Rrs) => Rrs * (1 + UV_GAIN_SD * random.normal()));
  return { inputs: inputs.with(-1, uv), targets: truth.targets };
}

// Simulated waters whose absorption and backscattering, and so whose Kd, are known.
import { truthOf, type Simulation, type Truth } from '@nearblue/models/learning';
import { kdLee2013, pureSeawater, ramanFactor, reflectanceLee2004 } from '@nearblue/science/optics';
import {
  asMeasured,
  drawCoast,
  drawConstituents,
  drawOcean,
  inelasticScattering,
  logUniform,
  opticsOf,
  REFERENCE_NM,
  seededRandom,
  shapeDrawer,
  shapeWavelengths,
  type Drawn,
  type Random,
} from '@nearblue/science/synthesis';
import { iopBandsNm, KD_BANDS_NM, KD_NAMES, optionalBandsNm } from './bands';

export const iopNames = (bandsNm: readonly number[]) =>
  ['a', 'bbp'].flatMap((iop) => iopBandsNm(bandsNm).map((nm) => `${iop}_${nm}`));

export const inputBandsNm = (bandsNm: readonly number[]) => [
  ...bandsNm,
  ...optionalBandsNm(bandsNm),
];
export const wavelengthsAt = (bandsNm: readonly number[]) => [...bandsNm, ...KD_BANDS_NM];

const COASTAL_SHARE = 0.35;
/** Of ln bbp about its recipe, which ties it to chlorophyll more closely than the sea does. */
const BBP_SD = 0.4;

/** Of the slope, per nm, that non-water absorption gains below 410 nm. Real UV varies more than the recipes'. */
const UV_SLOPE_SD = 0.004;

interface Loosened extends Drawn {
  bbpFactor: number;
  uvSlope: number;
}

function drawWater(recipe: Simulation['recipe'], random: Random): Loosened {
  if (recipe === 'ioccg') {
    const constituents = drawConstituents(logUniform(0.001, 20, random), random.uniform);
    return {
      constituents,
      bbwFactor: 1,
      bbpFactor: 1,
      uvSlope: 0,
      terrestrial: () => ({ a: 0, bbp: 0 }),
    };
  }
  const draw = random.uniform() < COASTAL_SHARE ? drawCoast : drawOcean;
  return {
    ...draw(random),
    bbpFactor: Math.exp(BBP_SD * random.normal()),
    uvSlope: UV_SLOPE_SD * random.normal(),
  };
}

/** Half of the spectra have no UV band, a quarter have all, and the rest have each by chance. */
function drawHasUv(uvBands: readonly number[], { uniform }: Random): boolean[] {
  const chance = [0, 0, 0.5, 1][Math.floor(4 * uniform())];
  return uvBands.map(() => uniform() < chance);
}

/**
 * In clear water, Hydrolight gives about twice the Raman scattering of the formula that the recipes
 * use, and four times at 360 and 380 nm, where that has no coefficients. A network would take the
 * rest for particles, so a random share of it is added.
 */
function furtherRaman(wavelengthsNm: readonly number[], { uniform }: Random) {
  const terms = shapeWavelengths(wavelengthsNm).map((nm) => ({
    raman: ramanFactor(nm),
    most: nm < 390 ? 3 : 1,
  }));
  return (bands: readonly { a: number; Rrs: number }[]) => {
    const [[blue, green], share] = [bands.slice(-REFERENCE_NM.length), uniform()];
    return terms.map(({ raman, most }, b) => ({
      a: bands[b].a,
      Rrs: bands[b].Rrs * (1 + share * most * raman(blue.Rrs, green.Rrs)),
    }));
  };
}

/** Maps are for a sun at zenith, so half of the spectra are. */
const drawSunZenithDeg = ({ uniform }: Random) => Math.max(0, 180 * uniform() - 90);

/** The inputs are the sensor's bands, the UV's, and the solar zenith angle. The targets are Kd, then `iopNames`. */
export function simulateWaters(bandsNm: readonly number[], simulation: Simulation): Truth {
  const { count, seed, recipe, own } = simulation;
  const [random, wavelengthsNm] = [seededRandom(seed), wavelengthsAt(bandsNm)];
  const water = shapeWavelengths(wavelengthsNm).map(pureSeawater);
  const drawShape = shapeDrawer(wavelengthsNm, own, random);
  const addInelastic = inelasticScattering(wavelengthsNm, random);
  const addRaman = furtherRaman(wavelengthsNm, random);
  const [kdBands, iopBands, uvBands] = [
    KD_BANDS_NM,
    iopBandsNm(bandsNm),
    optionalBandsNm(bandsNm),
  ].map((some) => some.map((nm) => wavelengthsNm.indexOf(nm)));
  const targets = KD_NAMES.length + iopNames(bandsNm).length;
  const columns = Array.from(
    { length: targets + inputBandsNm(bandsNm).length + 1 },
    () => new Float32Array(count),
  );
  for (let row = 0; row < count; row++) {
    const { constituents, bbwFactor, bbpFactor, uvSlope, terrestrial } = drawWater(recipe, random);
    const sun = drawSunZenithDeg(random);
    const bands = drawShape(constituents.aph440).map((shape, band) => {
      const marine = opticsOf(constituents, shape, water[band]);
      const { aw, wavelengthNm } = water[band];
      const other = terrestrial(wavelengthNm);
      const a =
        aw + (marine.a - aw + other.a) * Math.exp(uvSlope * Math.max(0, 410 - wavelengthNm));
      const bbw = bbwFactor * water[band].bbw;
      const bbp = bbpFactor * (marine.bbp + other.bbp);
      return {
        a,
        bbp,
        Kd: kdLee2013(a, bbw + bbp, bbw, sun),
        Rrs: reflectanceLee2004(a, bbw, bbp),
      };
    });
    const Rrs =
      recipe === 'ioccg'
        ? bands.map(({ Rrs }) => Rrs)
        : addInelastic(addRaman(bands), constituents.aph440);
    [
      ...kdBands.map((band) => bands[band].Kd),
      ...iopBands.map((band) => bands[band].a),
      ...iopBands.map((band) => bands[band].bbp),
      ...Rrs.slice(0, bandsNm.length),
      ...drawHasUv(uvBands, random).map((has, uv) => (has ? Rrs[uvBands[uv]] : NaN)),
      sun,
    ].forEach((value, c) => (columns[c][row] = value));
  }
  return truthOf(columns, targets);
}

/** Standard deviations, beyond those of `asMeasured`. */
const ERRORS = {
  /** Of ln Rrs in each band: water departs from the model of reflectance, and calibration is worse in the UV. */
  visible: 0.02,
  uv: 0.05,
  /** The same for the few spectra whose UV bands are spoilt, so that a network learns to distrust them. */
  spoilt: 0.5,
  /** Of what a correction leaves at 440 nm, in 1/sr, from a good day's to a poor one's. It rises to the blue. */
  haze: [1e-5, 3e-4],
  /** Of ln Kd, by which a measurement differs from Lee et al. 2013. The bands share it. */
  Kd: 0.18,
};

const SPOILT_SHARE = 0.02;

export function withNoise(bandsNm: readonly number[], truth: Truth, random: Random): Truth {
  const [wavelengthsNm, sun] = [inputBandsNm(bandsNm), truth.inputs[truth.inputs.length - 1]];
  const haze = sun.map(() => logUniform(ERRORS.haze[0], ERRORS.haze[1], random) * random.normal());
  const uvSd = sun.map(() => (random.uniform() < SPOILT_SHARE ? ERRORS.spoilt : ERRORS.uv));
  const Rrs = asMeasured(truth.inputs, wavelengthsNm, random).map((band, b) => {
    const sdAt = (row: number) => (b < bandsNm.length ? ERRORS.visible : uvSd[row]);
    const shape = (440 / wavelengthsNm[b]) ** 3;
    return band.map(
      (value, row) => value * Math.exp(sdAt(row) * random.normal()) + haze[row] * shape,
    );
  });
  const factors = sun.map(() => Math.exp(ERRORS.Kd * random.normal()));
  const targets = truth.targets.map((target, t) =>
    t < KD_NAMES.length ? target.map((Kd, row) => Kd * factors[row]) : target,
  );
  return { inputs: [...Rrs, sun], targets };
}

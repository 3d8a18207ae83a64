// Products at the clear pixels of a swath, a few scan lines at a time.
import { flagsVariable, mapVariable, type MapVariable } from '@nearblue/jobs';
import {
  COMMON_FLAGS,
  FLAGS,
  LOW_SCORE,
  RRS_STANDARD_NAME,
  type FlagName,
  type Spectra,
} from '@nearblue/product';
import {
  findProduct,
  REFLECTANCE,
  retrieveProducts,
  wantedOf,
  withInputs,
} from '@nearblue/products';
import { readPlanes, selectPlanes, type Swath } from '@nearblue/satellite/granules';
import { physicalValues } from '@nearblue/satellite/netcdf';
import { qualityOf } from '@nearblue/science/optics';
import { bandName, bandWavelengthNm, isBand, matchBands, type Sensor } from '@nearblue/sensors';
import type { Window } from '@nearblue/core/grid';
import { depthsOfRows } from './bathymetry';
import { distinctNames, type Choices } from './spectra';
import { otherBandsIn } from './tile-spectra';

const QUALITY = {
  name: 'qa_score',
  longName: 'Quality-assurance score of the spectrum, after Wei, Lee and Shang 2016',
  units: '1',
};

/** Named as the columns of `retrieve` are. */
function variablesOf(products: readonly string[], bandsNm: readonly number[], choices: Choices) {
  const wanted = wantedOf(products, choices);
  const bands = bandsNm.map((nm) => ({
    ...{ name: bandName(nm), longName: `Remote sensing reflectance at ${nm} nm` },
    ...{ units: 'sr-1', standardName: RRS_STANDARD_NAME, product: REFLECTANCE },
  }));
  const all = [
    ...(products.includes(REFLECTANCE) ? bands : []),
    ...products.flatMap((product) =>
      findProduct(product)
        .variables(bandsNm, wanted[product] ?? {}, 'tables')
        .map((one) => ({ ...one, product })),
    ),
  ];
  return distinctNames(all).map((name, i) => ({ ...all[i], key: all[i].name, name }));
}

export function openPixelRetriever(
  swath: Swath,
  sensor: Sensor,
  products: readonly string[],
  choices: Choices,
) {
  const { bandsNm } = sensor;
  const wanted = wantedOf(products, choices);
  const [chain, held] = [withInputs(wanted), [...swath.planes.keys()].filter(isBand)];
  const own = matchBands(sensor, held).map((name, b) => name ?? bandName(bandsNm[b]));
  const others = otherBandsIn(
    held,
    chain.flatMap(({ otherBandsNm = [] }) => otherBandsNm),
  );
  const planes = selectPlanes(swath.planes, [...own, ...others.values()]);
  const results = variablesOf(products, bandsNm, choices);
  const ownFlags = chain.flatMap(({ flagNotes = {} }) => Object.keys(flagNotes) as FlagName[]);
  const variables: MapVariable[] = [
    ...[...results, QUALITY].map((one) => mapVariable(one, 'flags')),
    flagsVariable([...new Set([...COMMON_FLAGS, ...ownFlags])]),
  ];

  /** Each variable's values at some pixels of a window, in the order of `variables`. */
  async function retrieve(
    window: Window,
    pixels: Uint32Array,
    places: Record<'lat' | 'lon', Float32Array>,
  ) {
    const bands = readPlanes(planes, window, pixels).map((field) =>
      physicalValues(field, pixels.length),
    );
    const column: Spectra['column'] = (...names) =>
      Object.entries(places).find(([name]) => names.includes(name))?.[1];
    const Rrs = bands.slice(0, own.length);
    const spectra: Spectra = {
      ...{ bandsNm, Rrs, column, normalised: true },
      otherBand: (nm) => bands.slice(own.length)[[...others.keys()].indexOf(nm)],
      waterDepthM: await depthsOfRows(pixels.length, column, choices.bathymetry),
    };
    const found = await retrieveProducts(sensor.id, spectra, wanted, choices.models);
    const { score } = qualityOf({ bandsNm, values: Rrs, length: pixels.length });
    const flags = new Uint16Array(pixels.length);
    for (const product of products)
      for (let i = 0, raised = found[product].flags; i < flags.length; i++) flags[i] |= raised[i];
    for (let i = 0; i < flags.length; i++)
      if (score[i] < LOW_SCORE) flags[i] |= FLAGS.low_quality_score;
    const values = results.map(({ product, key }) =>
      product === REFLECTANCE && isBand(key)
        ? Rrs[bandsNm.indexOf(bandWavelengthNm(key))]
        : found[product].values[key],
    );
    return { values, score: new Float32Array(score), flags };
  }
  return { planes, variables, retrieve };
}

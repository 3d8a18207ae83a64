// The five schemes of Yu et al. 2022, section 2.1, behind one interface.
import { chlorophyll } from '../chlorophyll';
import { vectorised, type Scratch } from '@nearblue/science/kernels';
import { nearestBand, pureSeawater } from '@nearblue/science/optics';
import { FLAGS, isEmpty, type Retrieved, type Spectra } from '@nearblue/product';
import type { Angular } from './angular';
import { chlorophyllScheme, jinScheme, type Case1Scheme } from './case1';
import { albedoByFeng, albedoByIops, albedoByPi, backscatteringLee2011 } from './formulas';
import { flagUncovered, type Run } from './runs';

/** Some of the spectra. */
export interface Block {
  /** Where they start among the others. */
  start: number;
  flags: Uint8Array;
  /** They leave out the pixels under a sun that is not covered, and most that are empty. */
  runs: Run[];
  Rrs: Float32Array[];
  albedo: Float32Array[];
  scratch: Scratch;
}

/** Writes a block's albedo, with NaN for a pixel that is no water. It flags those that are doubtful or not covered. */
type Fill = (block: Block) => void;

export interface Scheme {
  /** Set where it has the violet band alone, and at this sun. */
  onlySunDeg?: number;
  /** The products that it takes. */
  products?: readonly string[];
  prepare(input: { spectra: Spectra; upstream: Record<string, Retrieved>; angular: Angular }): Fill;
}

const [findParticles, putByIops] = [
  vectorised({ backscatteringLee2011 }),
  vectorised({ albedoByIops }),
];
const [putByFeng, putByPi] = [vectorised({ albedoByFeng }), vectorised({ albedoByPi })];

/** Each pixel's G for its view, and G's integrals. */
function anglesIn({ flags, runs, scratch }: Block, angular: Angular) {
  const four = () => Array.from({ length: 4 }, () => scratch.floats(flags.length));
  const [seen, hemisphere] = [four(), four()];
  for (const run of runs) {
    const { start, end, conditions } = run;
    const [g, integrals] = [
      angular.seenFrom(...conditions.seen),
      angular.hemisphere(conditions.sun),
    ];
    if (!g || !integrals) flagUncovered(run, flags);
    else
      for (let k = 0; k < g.length; k++) {
        seen[k].fill(g[k], start, end);
        hemisphere[k].fill(integrals[k], start, end);
      }
  }
  return { seen, hemisphere };
}

const iops: Scheme = {
  prepare({ spectra: { bandsNm }, angular }) {
    const water = bandsNm.map(pureSeawater);
    const [blue, cyan, green, red] = [443, 490, 555, 670].map((nm) => nearestBand(bandsNm, nm));
    return (block) => {
      const { Rrs, albedo, flags, scratch } = block;
      const { seen, hemisphere } = anglesIn(block, angular);
      const particles = scratch.columns(flags.length, 'referenceNm', 'bbpReference', 'eta');
      const visible = { blue: Rrs[blue], cyan: Rrs[cyan], green: Rrs[green], red: Rrs[red] };
      findParticles(particles, visible, { green: water[green], red: water[red] }, seen);
      albedo.forEach((band, b) => putByIops(band, Rrs[b], water[b], particles, seen, hemisphere));
    };
  },
};

/** In mg/m3: the end of the table of f/Q. */
const GREATEST_CHL = 10;

const fromChlorophyll = (schemeAt: (bandsNm: readonly number[]) => Case1Scheme): Scheme => ({
  products: [chlorophyll.name],
  prepare({ spectra, upstream }) {
    const [chl, scheme] = [upstream[chlorophyll.name].values.chlor_a, schemeAt(spectra.bandsNm)];
    return ({ start: first, flags, runs, albedo }) => {
      for (const band of albedo) band.fill(NaN);
      for (const { start, end, conditions } of runs)
        for (let i = start; i < end; i++) {
          const own = chl[first + i];
          if (Number.isNaN(own) || isEmpty(flags[i])) continue;
          scheme(own, conditions.sun, conditions.windMs).forEach(
            (value, b) => (albedo[b][i] = value),
          );
          if (own > GREATEST_CHL) flags[i] |= FLAGS.outside_training_range;
        }
    };
  },
});

const feng: Fill = ({ flags, Rrs, albedo }) =>
  putByFeng({ albedo: albedo[0], flags }, Rrs[0], flags);

const isotropic: Fill = ({ Rrs, albedo }) => albedo.forEach((band, b) => putByPi(band, Rrs[b]));

/** By the name that `--method` takes. */
export const SCHEMES: Record<string, Scheme> = {
  iops,
  chl: fromChlorophyll(chlorophyllScheme),
  jin2011: fromChlorophyll(jinScheme),
  feng2016: { onlySunDeg: 30, prepare: () => feng },
  'pi-rrs': { prepare: () => isotropic },
};

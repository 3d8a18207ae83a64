import {
  EMPTY_FLAGS,
  emptyValues,
  FLAGS,
  screenWithDoubts,
  type Product,
  type Retrieved,
  type Spectra,
} from '@nearblue/product';
import {
  bbpAt,
  kdLee2013,
  nearestBand,
  plausibleRed,
  pureSeawater,
  qaaAbsorption,
  qaaBackscattering,
} from '@nearblue/science/optics';

/** In 1/sr: the white disk's reflectance as seen from above, and the least contrast that the eye can tell. */
const [DISK_RRS, CONTRAST_THRESHOLD] = [0.14, 0.013];
/** The paper seeks the window of greatest transparency from 443 nm up. */
const SHORTEST_NM = 440;

/** Lee et al. 2015: the depth at which the disk's contrast fades, at the band of the least Kd. Kd is from QAA v6. */
function estimateSecchiDepth(spectra: Spectra): Retrieved {
  const { bandsNm, Rrs, sunZenithDeg } = spectra;
  const flags = screenWithDoubts(spectra);
  const depths = emptyValues(flags.length);
  const water = bandsNm.map(pureSeawater);
  const [blue, cyan, green, red] = [443, 490, 555, 670].map((nm) => nearestBand(bandsNm, nm));
  const first = bandsNm.findIndex((nm) => nm >= SHORTEST_NM);
  const references = { green: water[green], red: water[red] };
  for (let i = 0; i < flags.length; i++) {
    if (flags[i] & EMPTY_FLAGS) continue;
    const redRrs = plausibleRed(Rrs[cyan][i], Rrs[green][i], Rrs[red][i]);
    const visible = { blue: Rrs[blue][i], cyan: Rrs[cyan][i], green: Rrs[green][i], red: redRrs };
    const particles = qaaBackscattering(visible, references);
    let clearest = { Kd: Infinity, Rrs: NaN, nonWater: NaN };
    for (let band = first; band <= red; band++) {
      const { aw, bbw, wavelengthNm } = water[band];
      const own = band === red ? redRrs : Rrs[band][i];
      const bb = bbw + bbpAt(particles, wavelengthNm);
      const a = qaaAbsorption(own, bb);
      const Kd = kdLee2013(a, bb, bbw, sunZenithDeg?.[i] || 0);
      if (Kd < clearest.Kd) clearest = { Kd, Rrs: own, nonWater: a - aw };
    }
    const depth = Math.fround(
      Math.log((DISK_RRS - clearest.Rrs) / CONTRAST_THRESHOLD) / (2.5 * clearest.Kd),
    );
    if (particles.bbpReference > 0 && clearest.nonWater >= 0 && depth > 0) depths[i] = depth;
    else flags[i] |= FLAGS.non_physical;
  }
  return { values: { Zsd: depths }, flags };
}

export const secchiDepth: Product<'spectra'> = {
  name: 'secchi-depth',
  title: 'Secchi depth',
  reference: 'Lee et al. 2015, Remote Sens. Environ. 169, 139',
  version: 1,
  from: 'spectra',
  flagNotes: { outside_training_range: 'doubtful for secchi-depth' },
  picture: () => ({ variable: 'Zsd', scale: 'log' }),
  variables: () => [
    {
      name: 'Zsd',
      longName: 'Secchi disk depth, sun at zenith',
      units: 'm',
      standardName: 'secchi_depth_of_sea_water',
    },
  ],
  compute: ({ spectra }) => estimateSecchiDepth(spectra),
};

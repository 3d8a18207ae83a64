// The chlorophyll scheme's integral over the hemisphere, of all but bb / a: Yu et al. 2022, section 2.1.2.
import { interpolateIn } from '@nearblue/products/albedo';
import { RADIANS } from '@nearblue/science/optics';
import { numbersInFile } from './reference-data';

const SUNS_DEG = [0, 15, 30, 45, 60, 67.5, 75, 80];
const WINDS_MS = [0, 4, 10, 16];
const REFRACTIVE_INDEX = 1.34;

/** A table whose first columns are its axes, in the order of its rows. */
function gridOf(file: string, axes: number) {
  const rows = numbersInFile(`reference/case1/${file}.csv`, ',').slice(1);
  return {
    axes: Array.from({ length: axes }, (_, axis) => [...new Set(rows.map((row) => row[axis]))]),
    width: rows[0].length - axes,
    values: rows.flatMap((row) => row.slice(axes)),
  };
}

export function integrateCase1() {
  const fOverQ = gridOf('morel2002_f_over_Q', 4);
  const [gordon, wang] = [gridOf('gordon2005_Rgoth', 1), gridOf('wang2006_solar_transmittance', 2)];
  const [wavelengthsNm, , chls] = fOverQ.axes;

  /** Gordon's factor holds the transmittance for a sun at zenith, so only its change with the sun is applied. */
  const sunFactor = (nm: number, sun: number, windMs: number) => {
    const x = Math.log(Math.cos(sun * RADIANS));
    const terms = interpolateIn(wang, [0.0731 * Math.sqrt(windMs), nm]);
    return 1 / terms.reduce((sum, term, power) => sum + term * x ** (power + 1), 1);
  };
  const integrals = (nm: number, chl: number, sun: number) => {
    const sums = WINDS_MS.map(() => 0);
    for (let view = 0.5; view < 90; view++) {
      const [sin, cos] = [Math.sin(view * RADIANS), Math.cos(view * RADIANS)];
      const inWater = Math.asin(sin / REFRACTIVE_INDEX) / RADIANS;
      const ring = interpolateIn(fOverQ, [nm, sun, chl, inWater]);
      const ends = (ring[0] + ring[ring.length - 1]) / 2;
      const mean = (ring.reduce((sum, value) => sum + value) - ends) / (ring.length - 1);
      interpolateIn(gordon, [view]).forEach(
        (factor, w) => (sums[w] += factor * mean * 2 * Math.PI * cos * sin * RADIANS),
      );
    }
    return sums.map((sum, w) => Number((sum * sunFactor(nm, sun, WINDS_MS[w])).toPrecision(4)));
  };
  return {
    credit:
      'Integrals of the f/Q of Morel et al. 2002, with the factors of Gordon 2005 and Wang 2006. For each wavelength: by chlorophyll, then sun, then wind. Rebuild with: npm run models -- albedo',
    wavelengthsNm,
    chl: chls,
    sunsDeg: SUNS_DEG,
    windsMs: WINDS_MS,
    values: wavelengthsNm.map((nm) =>
      chls.flatMap((chl) => SUNS_DEG.flatMap((sun) => integrals(nm, chl, sun))),
    ),
  };
}

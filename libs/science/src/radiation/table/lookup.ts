// Multilinear interpolation in the logarithm of irradiance. Products call it millions of times a day.
import { CHANNELS, PROFILES, type IrradianceTable, type Sky, type UnderSky } from '../sky';
import { decode, type TableAxes, type TableFiles } from './format';
import { fineCodes, fineNodes, slantness } from './grid';

const WIDTH = CHANNELS.length;
const BUCKETS = 256;

interface Axis {
  name: keyof TableAxes;
  least: number;
  greatest: number;
  /** The nodes, in a rising coordinate in which the logarithm of irradiance is nearly straight. */
  places: Float64Array;
  /** The cell in which each of `BUCKETS` equal steps of the coordinate starts. */
  firstCells: Uint8Array;
  bucketsPerUnit: number;
}

function axisOf(axes: TableAxes, name: keyof TableAxes, coordinate: (value: number) => number) {
  const nodes = fineNodes(axes, name);
  const places = Float64Array.from(nodes, coordinate);
  const last = nodes.length - 1;
  const bucketsPerUnit = BUCKETS / (places[last] - places[0]);
  const firstCells = Uint8Array.from({ length: BUCKETS + 1 }, (_, bucket) =>
    places.findLastIndex((place, i) => i < last && place <= places[0] + bucket / bucketsPerUnit),
  );
  return { name, least: nodes[0], greatest: nodes[last], places, firstCells, bucketsPerUnit };
}

const outside = ({ name, least, greatest }: Axis, value: number) =>
  new RangeError(`${name} is ${value}, outside the irradiance table's ${least} to ${greatest}.`);

/** The index of a value's cell, plus how far across it the value's coordinate lies. */
function locate(axis: Axis, value: number, coordinate: number): number {
  if (!(value >= axis.least && value <= axis.greatest)) throw outside(axis, value);
  const { places } = axis;
  let cell = axis.firstCells[((coordinate - places[0]) * axis.bucketsPerUnit) | 0];
  while (coordinate > places[cell + 1]) cell++;
  const share = (coordinate - places[cell]) / (places[cell + 1] - places[cell]);
  // The last node stays in the last cell.
  return cell + share * (1 - 1e-9);
}

function storedCodes(values: Uint8Array, profile: number): Uint16Array {
  const codes = new Uint16Array(values.length / 2 / PROFILES.length);
  for (let i = 0, at = 2 * profile * codes.length; i < codes.length; i++, at += 2)
    codes[i] = values[at] | (values[at + 1] << 8);
  return codes;
}

/** A weighted sum over a node, the next sun's, the next cloud's, and the next of both. */
function square(
  codes: Uint16Array,
  at: number,
  toLwp: number,
  w00: number,
  w01: number,
  w10: number,
  w11: number,
): number {
  const thin = w00 * codes[at] + w01 * codes[(at + WIDTH) | 0];
  return thin + (w10 * codes[(at + toLwp) | 0] + w11 * codes[(at + toLwp + WIDTH) | 0]);
}

const cloudiness = (lwpGm2: number) => Math.sqrt(Math.sqrt(lwpGm2 + 5));

export function tableFrom({ card, values }: TableFiles): IrradianceTable {
  const ozoneAxis = axisOf(card.axes, 'ozoneDu', Math.sqrt);
  const aotAxis = axisOf(card.axes, 'aot550', (aot) => aot);
  const lwpAxis = axisOf(card.axes, 'lwpGm2', cloudiness);
  const zenithAxis = axisOf(card.axes, 'sunZenithDeg', slantness);
  const lwpStep = WIDTH * zenithAxis.places.length;
  const aotStep = lwpStep * lwpAxis.places.length;
  const ozoneStep = aotStep * aotAxis.places.length;
  const byProfile: (Uint16Array | undefined)[] = PROFILES.map(() => undefined);

  function under(sky: Sky): UnderSky {
    const profile = PROFILES.indexOf(sky.profile);
    if (profile < 0) throw new RangeError(`The irradiance table has no profile ${sky.profile}.`);
    const codes = (byProfile[profile] ??= fineCodes(storedCodes(values, profile), card.axes));
    const ozone = locate(ozoneAxis, sky.ozoneDu, Math.sqrt(sky.ozoneDu));
    const aot = locate(aotAxis, sky.aot550, sky.aot550);
    const lwp = locate(lwpAxis, sky.lwpGm2, cloudiness(sky.lwpGm2));
    const corner = (ozone | 0) * ozoneStep + (aot | 0) * aotStep + (lwp | 0) * lwpStep;

    return (sunZenithDeg, out) => {
      const sun = locate(zenithAxis, sunZenithDeg, slantness(sunZenithDeg));
      const s = sun - (sun | 0);
      const w = lwp - (lwp | 0);
      const a = aot - (aot | 0);
      const o = ozone - (ozone | 0);
      // The weights of a square of cloud and sun, and of the four squares, by ozone and aerosol.
      const w00 = (1 - w) * (1 - s);
      const w01 = (1 - w) * s;
      const w10 = w * (1 - s);
      const w11 = w * s;
      const v00 = (1 - o) * (1 - a);
      const v01 = (1 - o) * a;
      const v10 = o * (1 - a);
      const v11 = o * a;
      // Local copies, and `| 0` on every index, spare a third of the time.
      const grid = codes;
      const toLwp = lwpStep | 0;
      const toAot = aotStep | 0;
      const toOzone = ozoneStep | 0;
      const first = (corner + (sun | 0) * WIDTH) | 0;
      for (let c = 0; c < WIDTH; c++) {
        const at = (first + c) | 0;
        out[c] = decode(
          v00 * square(grid, at, toLwp, w00, w01, w10, w11) +
            v01 * square(grid, (at + toAot) | 0, toLwp, w00, w01, w10, w11) +
            v10 * square(grid, (at + toOzone) | 0, toLwp, w00, w01, w10, w11) +
            v11 * square(grid, (at + toOzone + toAot) | 0, toLwp, w00, w01, w10, w11),
        );
      }
    };
  }
  return { id: card.id, under };
}

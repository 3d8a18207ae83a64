// Multilinear interpolation in the logarithm of irradiance.
import { CHANNELS, PROFILES, type IrradianceTable, type Sky, type UnderSky } from '../sky';
import { decode, type TableAxes, type TableFiles } from './format';
import { fineAxes, fineCodes, slantness } from './grid';

const WIDTH = CHANNELS.length;
const UVB = CHANNELS.indexOf('uvb');

/** Gives a function that places a value among nodes: an index, plus a fraction in the coordinate. */
function locator(axes: TableAxes, name: keyof TableAxes, coordinate: (value: number) => number) {
  const nodes = Float64Array.from(axes[name]);
  const places = nodes.map(coordinate);
  const last = nodes.length - 1;
  return (value: number): number => {
    if (!(value >= nodes[0] && value <= nodes[last]))
      throw new RangeError(
        `${name} is ${value}, outside the irradiance table's ${nodes[0]} to ${nodes[last]}.`,
      );
    let below = 0;
    for (let above = last; above - below > 1;) {
      const middle = (below + above) >> 1;
      if (value < nodes[middle]) above = middle;
      else below = middle;
    }
    const share = (coordinate(value) - places[below]) / (places[below + 1] - places[below]);
    // The last node stays in the last cell.
    return below + Math.min(share, 1 - 1e-9);
  };
}

function storedCodes(values: Uint8Array, profile: number): Uint16Array {
  const codes = new Uint16Array(values.length / 2 / PROFILES.length);
  for (let i = 0, at = 2 * profile * codes.length; i < codes.length; i++, at += 2)
    codes[i] = values[at] | (values[at + 1] << 8);
  return codes;
}

export function tableFrom({ card, values }: TableFiles): IrradianceTable {
  const axes = fineAxes(card.axes);
  // One wavelength fades exponentially with ozone, but UV-B as a whole nearly as a power of it.
  const placeOzone = locator(axes, 'ozoneDu', (du) => du);
  const placeUvbOzone = locator(axes, 'ozoneDu', Math.log);
  const placeAot = locator(axes, 'aot550', (aot) => Math.log(aot + 1));
  const placeLwp = locator(axes, 'lwpGm2', (lwp) => Math.log(lwp + 10));
  const placeSun = locator(axes, 'sunZenithDeg', slantness);
  const lwpStep = WIDTH * axes.sunZenithDeg.length;
  const aotStep = lwpStep * axes.lwpGm2.length;
  const ozoneStep = aotStep * axes.aot550.length;
  const byProfile: (Uint16Array | undefined)[] = PROFILES.map(() => undefined);

  function under(sky: Sky): UnderSky {
    const profile = PROFILES.indexOf(sky.profile);
    if (profile < 0) throw new RangeError(`The irradiance table has no profile ${sky.profile}.`);
    const codes = (byProfile[profile] ??= fineCodes(storedCodes(values, profile), card.axes));
    const ozone = placeOzone(sky.ozoneDu);
    const uvbOzone = placeUvbOzone(sky.ozoneDu);
    const aot = placeAot(sky.aot550);
    const lwp = placeLwp(sky.lwpGm2);
    const corner = (ozone | 0) * ozoneStep + (aot | 0) * aotStep + (lwp | 0) * lwpStep;

    return (sunZenithDeg, out) => {
      const sun = placeSun(sunZenithDeg);
      const s = sun - (sun | 0);
      const w = lwp - (lwp | 0);
      const a = aot - (aot | 0);
      const o = ozone - (ozone | 0);
      const w00 = (1 - w) * (1 - s);
      const w01 = (1 - w) * s;
      const w10 = w * (1 - s);
      const w11 = w * s;
      const first = corner + (sun | 0) * WIDTH;
      for (let c = 0; c < WIDTH; c++) {
        let at = first + c;
        const p00 =
          w00 * codes[at] +
          w01 * codes[at + WIDTH] +
          w10 * codes[at + lwpStep] +
          w11 * codes[at + lwpStep + WIDTH];
        at += aotStep;
        const p01 =
          w00 * codes[at] +
          w01 * codes[at + WIDTH] +
          w10 * codes[at + lwpStep] +
          w11 * codes[at + lwpStep + WIDTH];
        at += ozoneStep;
        const p11 =
          w00 * codes[at] +
          w01 * codes[at + WIDTH] +
          w10 * codes[at + lwpStep] +
          w11 * codes[at + lwpStep + WIDTH];
        at -= aotStep;
        const p10 =
          w00 * codes[at] +
          w01 * codes[at + WIDTH] +
          w10 * codes[at + lwpStep] +
          w11 * codes[at + lwpStep + WIDTH];
        const less = p00 + a * (p01 - p00);
        const more = p10 + a * (p11 - p10);
        out[c] = decode(less + (c === UVB ? uvbOzone - (ozone | 0) : o) * (more - less));
      }
    };
  }
  return { id: card.id, under };
}

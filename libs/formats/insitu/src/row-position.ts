// A row's latitude or longitude, from its degrees, minutes, seconds and hemisphere.
import { parseAngle, withoutPartUnit } from './numbers';
import { signOfHemisphere, type Axis, type Coordinate, SIGNS } from './position-columns';

const LETTERED = /^(?:([NSEW]) ?(?=[\d-]))?(.*?\d.*?) ?((?:[NSEW]|north|south|east|west)?)$/i;
/** No decimal degrees have so many digits before the point. */
const PACKED = /^-?\d{4}/;

/** A number, and the signs that are written with it. */
interface Part {
  size: number;
  signs: (number | undefined)[];
}

/** Reads a coordinate in degrees: NaN where a row has none, and nothing where its cells are none or disagree. */
export function coordinateReader(
  axis: Axis,
  { degrees, minutes, seconds, hemisphere, reversed, packing }: Coordinate,
  read: (text: string) => number | undefined,
): (cells: readonly string[]) => number | undefined {
  const partIn = (text = ''): Part | undefined => {
    const plain = read(text);
    const [, before = '', body = '', after = ''] =
      (plain === undefined && LETTERED.exec(text.replaceAll('_', ' '))) || [];
    const value =
      plain ??
      (body
        ? (read(body.replace(/(['′"″]|'')$/, '')) ??
          parseAngle(body.replace('−', '-'), SIGNS[axis]))
        : undefined);
    if (value === undefined) return undefined;
    const letters = [before, after].filter(Boolean).map((side) => signOfHemisphere(side, axis));
    return {
      size: Math.abs(value),
      signs: value < 0 || Object.is(value, -0) ? [...letters, -1] : letters,
    };
  };
  const sizeOf = (text: string, [d, m, s]: readonly number[]) => {
    if (packing && !/[°º:]|\d[ _]\d/.test(text)) {
      const packed = Number((d * packing).toPrecision(12));
      return packed % 100 < 60 ? Math.floor(packed / 100) + (packed % 100) / 60 : NaN;
    }
    if (PACKED.test(text) && d !== 0) return NaN;
    if (minutes < 0 || (Number.isNaN(m) && !Number.isInteger(d))) return d;
    const adds = Number.isInteger(d) && m < 60 && !(s >= 60) && (Number.isInteger(m) || !s);
    return adds ? d + m / 60 + (s || 0) / 3600 : NaN;
  };
  const isAlone = minutes < 0 && hemisphere < 0 && !reversed && !packing;
  return (cells) => {
    const plain =
      isAlone && !PACKED.test(cells[degrees] ?? '') ? read(cells[degrees] ?? '') : undefined;
    if (plain !== undefined) return plain;
    const parts = [degrees, minutes, seconds].map((column) =>
      partIn(column === degrees ? cells[column] : withoutPartUnit(cells[column] ?? '')),
    );
    if (Number.isNaN(parts[0]?.size)) return NaN;
    if (!parts.every((part) => part !== undefined)) return undefined;
    const size = sizeOf(
      cells[degrees],
      parts.map((part) => part.size),
    );
    const signs = new Set(parts.flatMap((part) => part.signs));
    // Minutes have a sign of their own only where zero degrees cannot carry it.
    if (parts[0].size > 0 && parts[0].signs.length === 0 && /^[-−]/.test(cells[minutes] ?? ''))
      return undefined;
    if (reversed) signs.add(-1);
    if (hemisphere >= 0 && (signs.size === 0 || !Number.isNaN(read(cells[hemisphere]))))
      signs.add(signOfHemisphere(cells[hemisphere], axis));
    if (size === 0) return 0;
    if (Number.isNaN(size) || signs.size > 1 || signs.has(undefined)) return undefined;
    const sum = minutes >= 0 || packing ? Number(size.toFixed(10)) : size;
    return signs.has(-1) ? -sum : sum;
  };
}

import { USUAL_FILLS } from '@nearblue/core/cf';

const PLAIN = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const WORDS_FOR_NOTHING =
  /^(?:|n\/?a|[+-]?nan|nd|null|none|missing|#n\/a|<na>|-{1,3}|[._]|9\.969\d*e\+36f)$/i;
/** Sentinels that files use whatever their header declares. None is a plausible position or measurement. */
const USUAL_SENTINELS = [
  ...USUAL_FILLS.filter((fill) => fill < 0),
  -999.99,
  -9999.9,
  -9999.99,
  -8888,
  -7777,
  -2147483647,
];
/** NetCDF's default fill for floats is 9.96921e36, which programs round as they like. Nothing measured comes near. */
const LEAST_FILL = 9.9e36;
/** Other fills of NetCDF and CF. Outside the standard columns, they may be counts or identifiers. */
const LARGE_FILLS = [
  ...USUAL_FILLS.filter((fill) => fill > 0),
  2 ** 32 - 1,
  2 ** 64,
  -(2 ** 63),
  1e20,
];

export const isLargeFill = (value: number) =>
  Math.abs(value) >= 9999 && LARGE_FILLS.some((fill) => Math.abs(value / fill - 1) < 1e-5);

export const isPlainNumber = (text: string) => PLAIN.test(text);
export const meansNothing = (text: string) => WORDS_FOR_NOTHING.test(text);

/** A number as a program would write it, from one with a decimal comma, a typographic minus or full-width digits. */
export function plainNumber(text: string): string | undefined {
  if (PLAIN.test(text)) return text;
  const plain = text.normalize('NFKC').replace(/^[−–]/, '-').replace(',', '.');
  return PLAIN.test(plain) ? plain : undefined;
}

/** Reads cells as numbers: NaN where one is missing, and nothing where it is no number. */
export function numberReader(
  declared: readonly number[] = [],
): (text: string) => number | undefined {
  return (text) => {
    const plain = plainNumber(text);
    if (plain === undefined) return meansNothing(text) ? NaN : undefined;
    const value = Number(plain);
    if (declared.includes(value) || (value <= -999 && USUAL_SENTINELS.includes(value))) return NaN;
    if (!Number.isFinite(value)) return undefined;
    return Math.abs(value) < LEAST_FILL ? value : NaN;
  };
}

const PART = String.raw`(\d{1,3}(?:[.,]\d+)?)`;
const SEXAGESIMAL = new RegExp(
  String.raw`^([NSEW+-])? ?${PART}(?:[°º: ]{1,2}${PART}(?:['′’: ]{1,2}${PART}["″”']{0,2}|['′’])?|[°º])? ?([NSEW])?$`,
  'i',
);

/** An angle such as `27.5 N` or `84°15'W`. `signs` is the positive hemisphere's letter, then the other's. */
export function parseAngle(text: string, signs: 'NS' | 'EW'): number | undefined {
  const match = SEXAGESIMAL.exec(text.toUpperCase());
  if (!match) return undefined;
  const [, before = '', degrees, minutes = '0', seconds = '0', after = ''] = match;
  const sign = before === '-' && after === signs[1] ? after : before + after;
  const [d, m, s] = [degrees, minutes, seconds].map((part) => Number(part.replace(',', '.')));
  if (m >= 60 || s >= 60 || !['', '+', '-', signs[0], signs[1]].includes(sign)) return undefined;
  return (sign === '-' || sign === signs[1] ? -1 : 1) * (d + m / 60 + s / 3600);
}

/** A cell of minutes or seconds, less a unit that is written after its number. */
export const withoutPartUnit = (text: string) =>
  text.replace(/(?<=\d)[ _]?(min(ute)?s?|sec(ond)?s?)\.?$/i, '');

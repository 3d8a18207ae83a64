// Time zones, as headers, cells and `--time-zone` name them.
import { tzOffset } from '@date-fns/tz';
import { DAY_MS } from '@nearblue/core/periods';
import { WORDS } from './known-names';

/** Minutes east of Greenwich, or a name in the IANA database. */
export type Zone = number | string;

const MINUTE_MS = 60_000;

/** Hours east of Greenwich, for the abbreviations that have one usual meaning. */
const ABBREVIATIONS = new Map(
  Object.entries({
    ...{ utc: 0, ut: 0, gmt: 0, z: 0, zulu: 0, wet: 0, cet: 1, cest: 2, mez: 1, mesz: 2 },
    ...{ eet: 2, eest: 3, msk: 3, sast: 2, hkt: 8, sgt: 8, jst: 9, kst: 9 },
    ...{ awst: 8, acst: 9.5, acdt: 10.5, aest: 10, aedt: 11, nzst: 12, nzdt: 13 },
    ...{ ndt: -2.5, brt: -3, est: -5, edt: -4, cdt: -5, mst: -7, mdt: -6, pst: -8, pdt: -7 },
    ...{ akst: -9, akdt: -8, hst: -10, adt: -3 },
  }),
);
/** Each of these is in use for several zones, or does not say whether daylight saving applies. */
const AMBIGUOUS = 'cst ist bst ast gst sst nst amt ect wst wat cat eat et ct mt pt'.split(' ');

const OFFSET =
  /^(?:utc?|gmt|z)? ?([+-]) ?(\d\d?)(?::?([0-5]\d)(?::00)?|[.,](0+|50?|[27]5))? ?(?:h|hrs?|hours)?$/i;
const OFFSET_IN_TEXT =
  /(?<![a-z])(?:utc?|gmt)[ _]?(?:[+−–-]|plus|minus|[_.](?=\d)| (?=(?:0?[1-9]|1[0-4])(?::\d\d)?[)\]]?$))[ _]?\d+(?:[:.]\d+)?(?: ?h(?:rs?|ours)?\b)?|(?<=^|[([ ,])[+−–-]\d+(?:[:.]\d+)?(?: ?h)?(?=$|[)\] ])/i;
const IANA_IN_TEXT =
  /(?:Africa|America|Antarctica|Arctic|Asia|Atlantic|Australia|Europe|Indian|Pacific|Etc|US|Canada)\/[\w/+-]+/i;

function readZone(text: string): Zone | undefined {
  const plain = text
    .replace(/^[[(]|[)\]]$/g, '')
    .replace(/[−–]|_?minus_?/gi, '-')
    .replace(/_?plus_?/i, '+')
    .replace(/_(?=[+-])/, '');
  const hours = ABBREVIATIONS.get(plain.toLowerCase());
  if (hours !== undefined) return 60 * hours;
  const [, sign, whole, minutes = '0', fraction = '0'] = OFFSET.exec(plain) ?? [];
  if (sign) {
    const offset = 60 * Number(`${whole}.${fraction}`) + Number(minutes);
    return offset > 14 * 60 ? undefined : sign === '-' ? 0 - offset : offset;
  }
  // Intl would also take an abbreviation, and guess its meaning.
  if (!/^[a-z]+\/[\w/+-]+$/i.test(plain)) return undefined;
  try {
    return new Intl.DateTimeFormat('en', { timeZone: plain }).resolvedOptions().timeZone;
  } catch {
    return undefined;
  }
}

const MAX_REMEMBERED = 1000;
const remembered = new Map<string, Zone | undefined>();

/** From `UTC-4`, `+05:30`, `EDT` or `America/New_York`. Nothing, for a text that names no one zone. */
export function parseZone(text: string): Zone | undefined {
  if (remembered.has(text)) return remembered.get(text);
  const zone = readZone(text);
  if (remembered.size < MAX_REMEMBERED) remembered.set(text, zone);
  return zone;
}

/**
 * As `parseZone`, where the text can only be a zone, so that a bare number is the hours east of
 * Greenwich. One of three digits may be minutes, and is none.
 */
export const parseZoneOrHours = (text: string) =>
  /^[+-]?\d{3}$/.test(text) ? undefined : parseZone(text.replace(/^(?=\d)/, '+'));

/** Whether a word in lower case is about a zone, known or not. */
export const isZoneWord = (word: string) =>
  ABBREVIATIONS.has(word) || AMBIGUOUS.includes(word) || WORDS.local.includes(word);

export const withoutOffsets = (name: string) =>
  name.replace(IANA_IN_TEXT, ' local ').replace(OFFSET_IN_TEXT, ' local ');

/** Whether a header's brackets hold a place that the IANA database names a zone for, as in `Time (Sydney)`. */
function namesCity(header: string): boolean {
  const place = /[([]([A-Z][a-z]+(?: [A-Z][a-z]+)*)(?: time)?[)\]]/.exec(header)?.[1];
  if (!place) return false;
  return Intl.supportedValuesOf('timeZone').some((zone) =>
    zone.endsWith(`/${place.replaceAll(' ', '_')}`),
  );
}

/** What a header says of its zone, if anything. It may be a text such as `local`, which `parseZone` cannot read. */
export function zoneNamedIn(header: string): string | undefined {
  const exact = IANA_IN_TEXT.exec(header) ?? OFFSET_IN_TEXT.exec(header);
  if (exact) return exact[0];
  const words = header.split(/[^a-zA-Z]+|(?<=[a-z])(?=[A-Z])|(?<=[A-Z]{2})(?=[A-Z][a-z])/);
  const named = words.filter(
    (word) => isZoneWord(word.toLowerCase()) || /^(?!LAST|CAST)[A-Z]{2,3}T$/.test(word),
  );
  const local = named.filter((word) => parseZone(word) !== 0);
  const abbreviations = new Set(local.filter((word) => !WORDS.local.includes(word.toLowerCase())));
  if (abbreviations.size > 0) return [...abbreviations].join('/');
  if (local.length > 0) return 'local';
  if (named.length > 0) return 'UTC';
  return words.some((word) => /^ship$/i.test(word)) || namesCity(header) ? 'local' : undefined;
}

/** The instant at which a zone's clocks show a time. NaN if they skip that time, or show it twice. */
export function toUtc(clockMs: number, zone: Zone): number {
  if (typeof zone === 'number') return clockMs - zone * MINUTE_MS;
  const offsetAt = (ms: number) => Math.round(tzOffset(zone, new Date(ms)) * MINUTE_MS);
  const [before, after] = [offsetAt(clockMs - DAY_MS), offsetAt(clockMs + DAY_MS)];
  if (before === after) return clockMs - before;
  const fitting = [before, after].filter((offset) => offsetAt(clockMs - offset) === offset);
  return fitting.length === 1 ? clockMs - fitting[0] : NaN;
}

export function formatZone(zone: Zone): string {
  if (typeof zone === 'string') return zone;
  const [hours, minutes] = [Math.floor(Math.abs(zone) / 60), Math.abs(zone) % 60];
  return `UTC${zone === 0 ? '' : `${zone < 0 ? '-' : '+'}${hours}`}${minutes > 0 ? `:${String(minutes).padStart(2, '0')}` : ''}`;
}

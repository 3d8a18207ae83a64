// The map's state, all of which is in its address.
import { useQueryParams } from '../use-params';

export const PLACE = ['product', 'sensor', 'grid', 'period'] as const;
const OWN = [
  'version',
  'variable',
  'against',
  'theirs',
  'with',
  'as',
  'range',
  'scale',
  'at',
  'pin',
  'flagged',
  'graticule',
  // These are a record's.
  ...(['name', 'view', 'region', 'series'] as const),
] as const;

export type Address = Partial<Record<(typeof PLACE | typeof OWN)[number], string>>;
export type Change = (changes: Address, how?: { replace?: boolean }) => void;

/** What a change of variable or of comparison lets go of. */
export const FREE_SCALE: Address = { range: undefined, scale: undefined };

export function useAddress(): [Address, Change] {
  const [params, change] = useQueryParams();
  const address: Address = {};
  for (const name of [...PLACE, ...OWN]) address[name] = params.get(name) || undefined;
  return [address, change];
}

/** So many numbers with commas between them, or else nothing. */
export function numbersIn(text: string | undefined, count: number): number[] | undefined {
  const numbers = text?.split(',').map((part) => (part.trim() === '' ? NaN : Number(part)));
  return numbers?.length === count && numbers.every(Number.isFinite) ? numbers : undefined;
}

export const inAddress = (...numbers: number[]) =>
  numbers.map((number) => Number(number.toFixed(4))).join(',');

export const regionInAddress = (corners: number[][]) =>
  corners.map((corner) => inAddress(...corner)).join(';');

/** Three or more corners, each a latitude and a longitude, or else nothing. */
export function regionIn(text = ''): number[][] | undefined {
  const corners = text.split(';').map((corner) => numbersIn(corner, 2));
  return corners.length > 2 && corners.every((one) => one !== undefined) ? corners : undefined;
}

const isKey = (text = '') => /^[0-9a-f]{20}$/.test(text);

/** `against` is a version's key or role, or another sensor. */
export const isVersion = (against: string) =>
  isKey(against) || ['published', 'previous'].includes(against);

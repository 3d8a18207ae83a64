// A cell's values and place as people read them.
import type { MapCell, MapLayer } from '@nearblue/jobs/api';

/** The fewest digits that give the same float32, as NumPy prints it. */
function exact(value: number): string {
  for (let digits = 1; digits <= 9 && !Number.isInteger(value); digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === value) return String(short);
  }
  return String(value);
}

export function inWords({ meanings, bits }: MapLayer, value?: number | null): string {
  if (typeof value !== 'number') return 'no value';
  if (!meanings) return exact(value);
  const raised = meanings.filter((one) => (bits ? one.value & value : one.value === value));
  return raised.map(({ meaning }) => meaning).join(', ') || (value === 0 ? 'good' : String(value));
}

export function whereIs({ lat, lon }: Pick<MapCell, 'lat' | 'lon'>): string {
  const east = lon > 180 ? lon - 360 : lon;
  const degrees = (value: number, signs: string) =>
    `${Math.abs(value).toFixed(4)}° ${signs[value < 0 ? 0 : 1]}`;
  return `${degrees(lat, 'SN')}, ${degrees(east, 'WE')}`;
}

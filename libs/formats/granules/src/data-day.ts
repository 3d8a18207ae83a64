import { DAY_MS, type Day } from '@nearblue/periods';
import type { Footprint } from './footprint';

/** The data day of a swath's pixels at negative longitudes, and of those at the others. */
export interface DataDays {
  negative: Day;
  positive: Day;
}

/**
 * NASA's data day, as OCSSW's `get_dataday` defines it: the day starts at the date line, so that
 * one day's swaths cover the globe once.
 */
export function dataDays(
  startMs: number,
  crossingHour: number,
  { west, east, pole }: Footprint,
): DataDays {
  const shifted = startMs / DAY_MS + (12 - crossingHour) / 24;
  const day = Math.floor(shifted);
  const hour = (shifted - day) * 24;
  const whole = (of: Day) => ({ negative: of, positive: of });
  if (!pole && east <= 180) {
    if (hour < 6 && east < 0) return whole(day - 1);
    return whole(hour > 18 && west > 0 ? day + 1 : day);
  }
  if (hour >= 6 && hour <= 18 && pole) return whole(day);
  const mostlyPositive = 180 - west > east - 180;
  const earlier = hour < 6 || (hour <= 18 && mostlyPositive) ? day - 1 : day;
  return { negative: earlier, positive: earlier + 1 };
}

import { calendarOf } from '@nearblue/core/periods';
import { PROFILES, type Profile } from '@nearblue/science/radiation';

/** Half way between the latitudes of the AFGL tropical and mid-latitude atmospheres. */
const TROPICS_DEG = 30;

/** Li et al. 2015, section 3.2: the northern summer lasts from April to September. With no date or place, it is summer. */
export function profileAt(latDeg: number, day: number): Profile {
  if (Math.abs(latDeg) < TROPICS_DEG) return 'tropical';
  if (Number.isNaN(latDeg + day)) return 'midlat_summer';
  const { month } = calendarOf(day);
  return (month >= 4 && month <= 9) === latDeg > 0 ? 'midlat_summer' : 'midlat_winter';
}

const letters = (text: string) => text.toLowerCase().replace(/[^a-z]|itude/g, '');

/** It also takes spellings such as "Mid-latitude summer". */
export const profileNamed = (text: string) =>
  PROFILES.find((profile) => letters(profile) === letters(text));

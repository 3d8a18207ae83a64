// PACE spreads over several suites of files what the other missions keep in one.

export interface Suite {
  /** As in file names, less any `OC_`, at Level 2 and at Level 3. */
  names: readonly string[];
  holds: RegExp;
  /** The variable that its collections' settings are named for. The suite of reflectance has none. */
  setting?: string;
}

export const PACE_SUITES: readonly Suite[] = [
  { names: ['AOP', 'RRS'], holds: /^(Rrs_\d+|aot_\d+|angstrom|avw|nflh)$/ },
  { names: ['BGC'], holds: /^(chlor_a|poc|pic|carbon_phyto)(_unc)?$/, setting: 'chlor_a' },
  { names: ['IOP', 'KD'], holds: /^Kd_\d+$/, setting: 'Kd_490' },
  { names: ['IOP'], holds: /^(aph|adg|bbp)_/, setting: 'bbp_442' },
  { names: ['PAR'], holds: /^i?par(_|$)/, setting: 'par' },
];

interface Suited {
  suites?: readonly Suite[];
}

export const suiteOf = ({ suites }: Suited, variable: string) =>
  suites?.find(({ holds }) => holds.test(variable));

/** False only where both the suite and the variable are known, and do not go together. */
export function suiteMayHold(sensor: Suited, suite: string, variable: string): boolean {
  const isNamed = ({ names }: Suite) => names.includes(suite.replace(/^OC_/, ''));
  const own = suiteOf(sensor, variable);
  return !own || isNamed(own) || !sensor.suites?.some(isNamed);
}

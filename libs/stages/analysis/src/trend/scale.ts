// The scale on which a quantity's trend is taken.

/** Attenuation, absorption, depths, concentrations and doses under water span decades, and are log-normal. */
const isLogNormal = (name: string, units: string) =>
  /^(m|m\^?-1|mg .*)$/.test(units) || /^(dose_|chl)/.test(name);

export interface Scale {
  to: (value: number) => number;
  from: (scaled: number) => number;
  /** A difference on the scale, as people read it: in percent, or in the quantity's own units. */
  change: (difference: number) => number;
  fromChange: (change: number) => number;
  units: string;
}

export function scaleOf(name: string, units: string): Scale {
  const same = (value: number) => value;
  if (!isLogNormal(name, units))
    return { to: same, from: same, change: same, fromChange: same, units };
  return {
    to: (value) => (value > 0 ? Math.log(value) : NaN),
    from: Math.exp,
    change: (difference) => 100 * Math.expm1(difference),
    fromChange: (percent) => Math.log1p(percent / 100),
    units: 'percent',
  };
}

/** A slope and the half-width of its interval, from a year on the scale to a decade as people read it. */
export function perDecade({ change }: Scale, slope: number, halfWidth: number) {
  return {
    trend: change(10 * slope),
    unc: (change(10 * (slope + halfWidth)) - change(10 * (slope - halfWidth))) / 2,
  };
}

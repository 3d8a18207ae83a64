/** What fills a uniform layer. */
export interface Medium {
  opticalDepth: number;
  /** Single-scattering albedo. */
  ssa: number;
  /** The Legendre moments of the phase function: 1 at order 0, and the asymmetry at order 1. */
  moment: (order: number) => number;
}

export const henyeyGreenstein = (asymmetry: number) => (order: number) => asymmetry ** order;

export const scaled = (medium: Medium, factor: number): Medium => ({
  ...medium,
  opticalDepth: medium.opticalDepth * factor,
});

/** Two media in the same layer. */
export function mixed(a: Medium, b: Medium): Medium {
  const [fromA, fromB] = [a.opticalDepth * a.ssa, b.opticalDepth * b.ssa];
  const [opticalDepth, scattering] = [a.opticalDepth + b.opticalDepth, fromA + fromB];
  if (scattering === 0) return { ...a, opticalDepth, ssa: 0 };
  return {
    opticalDepth,
    ssa: scattering / opticalDepth,
    moment: (order) => (fromA * a.moment(order) + fromB * b.moment(order)) / scattering,
  };
}

/**
 * Delta-M: Wiscombe 1977, J. Atmos. Sci. 34, 1408. The forward peak that the streams cannot resolve
 * is counted as not scattered.
 */
export function withoutPeak({ opticalDepth, ssa, moment }: Medium, streams: number): Medium {
  const peak = moment(streams);
  return {
    opticalDepth: opticalDepth * (1 - ssa * peak),
    ssa: (ssa * (1 - peak)) / (1 - ssa * peak),
    moment: (order) => (moment(order) - peak) / (1 - peak),
  };
}

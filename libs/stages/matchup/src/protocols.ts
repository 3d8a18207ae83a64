import { MATCHUP_FLAGS } from '@nearblue/satellite/granules';
import type { Protocol } from '@nearblue/jobs';

const SHARED = { flags: MATCHUP_FLAGS, minValid: 0.5, minPixels: 5, outlierSd: 1.5 };

/** The first is the default. */
export const PROTOCOLS: readonly Protocol[] = [
  // Bailey and Werdell 2006, Remote Sens. Environ. 102, 12, as NASA applies it.
  {
    name: 'bailey-werdell',
    ...SHARED,
    box: 5,
    maxHours: 3,
    statistic: 'filtered-mean',
    maxCv: 0.15,
  },
  // Wang et al. 2026, Remote Sens. 18, 207.
  { name: 'wang', ...SHARED, box: 3, maxHours: 5, statistic: 'median', minScore: 0.8 },
];

export const STATISTICS: readonly Protocol['statistic'][] = ['filtered-mean', 'mean', 'median'];

/** A protocol as maps allow it. They have no flags, and no time but their span of days. */
export const onMaps = (protocol: Protocol): Protocol => ({
  ...protocol,
  name: `${protocol.name} (map: no time limit)`,
  mapped: true,
});

export function describeProtocol({
  name,
  box,
  maxHours,
  minValid,
  minPixels,
  statistic,
  maxCv,
  minScore,
  maxKm,
  flags,
  mapped,
}: Protocol): string {
  const limits = [
    maxCv !== undefined && `a CV of at most ${maxCv}`,
    minScore !== undefined && `a quality score of at least ${minScore}`,
    maxKm !== undefined && `at most ${maxKm} km to the pixel`,
  ];
  const pixels = mapped
    ? "cells of a map whose span holds the station's day"
    : `pixels within ${maxHours} h`;
  return `${name}: ${[`the ${statistic} of ${box} x ${box} ${pixels}`, `${100 * minValid}% of them and at least ${minPixels} valid`, ...limits].filter(Boolean).join(', ')}. Flags: ${(!mapped && flags.join(' ')) || 'none'}.`;
}

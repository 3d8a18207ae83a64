import { plainUnits } from '../index';
import type { Variable } from './variables';

const PREFIXES: Partial<Record<string, number>> = { '': 1, u: 1e-6, m: 1e-3, k: 1e3 };
const UNITS = /^\(?([umk]?)(wh|w|j)\/?(c?m)-?2(?:\/?(nm|um|day|d)(?:-1)?)?$/;

export const isUnstated = (units?: string) => /^(|na|none|-)$/.test(plainUnits(units));
export const countsPhotons = (units?: string) => /mol|einstein|quanta|^ue/.test(plainUnits(units));

/** What kind of quantity has these units, and the factor to W m-2, W m-2 nm-1 or J m-2 d-1. */
export function readUnits(units: string): { kind: Variable['kind']; factor: number } | undefined {
  const match = UNITS.exec(plainUnits(units));
  if (!match) return undefined;
  const [, prefix, unit, area, per = ''] = match;
  const kind = unit !== 'w' ? 'dose' : per.endsWith('m') ? 'spectral' : 'band';
  if (per && (kind === 'dose') !== per.startsWith('d')) return undefined;
  // Only its case tells mega from milli. A day's mJ are counted by the cm2, and its MJ by the m2.
  const mega = prefix === 'm' && kind === 'dose' && area === 'm' && !/m[JW]/.test(units);
  const factor =
    (mega ? 1e6 : (PREFIXES[prefix] ?? NaN)) *
    (unit === 'wh' ? 3600 : 1) *
    (area === 'cm' ? 1e4 : 1) *
    (per === 'um' ? 1e-3 : 1);
  return { kind, factor };
}

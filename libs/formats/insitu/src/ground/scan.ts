// Bands and spectral values from one scan of a spectroradiometer.
import { HALF_WIDTH_NM, WAVELENGTHS_NM } from './variables';

export interface Sample {
  nm: number;
  /** In W m-2 nm-1. */
  irradiance: number;
  timeMs: number;
}

/** One value of a variable. */
export interface Measurement {
  variable: string;
  timeMs: number;
  value: number;
}

interface Span {
  variable: string;
  fromNm: number;
  toNm: number;
  /** The scan must start by here. Ozone leaves next to nothing below 290 nm. */
  startNm: number;
  /** Where most of the irradiance is, which dates the value. */
  centreNm: number;
  maxStepNm: number;
}

const SPANS: readonly Span[] = [
  { variable: 'uv', fromNm: 280, toNm: 400, startNm: 290.5, centreNm: 365, maxStepNm: 2 },
  { variable: 'uva', fromNm: 315, toNm: 400, startNm: 315, centreNm: 365, maxStepNm: 2 },
  { variable: 'uvb', fromNm: 280, toNm: 315, startNm: 290.5, centreNm: 311, maxStepNm: 2 },
  { variable: 'par', fromNm: 400, toNm: 700, startNm: 400, centreNm: 550, maxStepNm: 5 },
  // The integral over 1 nm is also the mean.
  ...WAVELENGTHS_NM.map((nm) => ({
    variable: `Es_${nm}`,
    fromNm: nm - HALF_WIDTH_NM,
    toNm: nm + HALF_WIDTH_NM,
    startNm: nm - HALF_WIDTH_NM,
    centreNm: nm,
    maxStepNm: 1,
  })),
];

/** Wavelengths are written to a few digits, so an even step seems to vary. */
const STEP_SLACK = 1.1;

/** By trapezoids. NaN unless the samples cover the whole span. */
function integral(samples: readonly Sample[], { fromNm, toNm, startNm, maxStepNm }: Span): number {
  if (samples[0].nm > startNm || samples[samples.length - 1].nm < toNm) return NaN;
  let total = 0;
  for (let i = 1; i < samples.length; i++) {
    const [below, above] = [samples[i - 1], samples[i]];
    const [from, to] = [Math.max(below.nm, fromNm), Math.min(above.nm, toNm)];
    if (to <= from) continue;
    const step = above.nm - below.nm;
    if (step > maxStepNm * STEP_SLACK && to > startNm) return NaN;
    const share = ((from + to) / 2 - below.nm) / step;
    total += (to - from) * (below.irradiance + share * (above.irradiance - below.irradiance));
  }
  return total;
}

/** What a scan covers in full. A part of a band is never given for the whole. */
export function readScan(samples: readonly Sample[]): Measurement[] {
  if (samples.length < 2) return [];
  const sorted = samples.toSorted((a, b) => a.nm - b.nm);
  return SPANS.flatMap((span) => {
    const value = integral(sorted, span);
    const centre = sorted.find(({ nm }) => nm >= span.centreNm);
    return centre && !Number.isNaN(value)
      ? { variable: span.variable, timeMs: centre.timeMs, value }
      : [];
  });
}

// The console draws with these too, so nothing here may need Node.js.
import { rgb } from 'd3-color';
import { scaleLinear, scaleLog } from 'd3-scale';
import { interpolateRdBu, interpolateViridis } from 'd3-scale-chromatic';

const paletteOf = (colourAt: (share: number) => string) =>
  Array.from({ length: 256 }, (_, i) => rgb(colourAt(i / 255)).formatHex());
const SEQUENTIAL = paletteOf(interpolateViridis);
const DIVERGING = paletteOf((share) => interpolateRdBu(1 - share));

/** `diverging` is for differences: it is white at zero. */
export type ScaleKind = 'linear' | 'log' | 'diverging';

export interface ColourScale {
  low: number;
  high: number;
  kind: ScaleKind;
  /** From 0 to 1 along the palette. */
  position: (value: number) => number;
  ticks: number[];
  palette: readonly string[];
}

/** A diverging one is made symmetric, and a logarithmic one that reaches zero is made linear. */
export function scaleBetween(low: number, high: number, kind: ScaleKind): ColourScale {
  if (low === high)
    [low, high] = [low - (Math.abs(low) || 1) / 10, high + (Math.abs(high) || 1) / 10];
  const palette = kind === 'diverging' ? DIVERGING : SEQUENTIAL;
  if (kind === 'diverging') [low, high] = [-Math.max(-low, high), Math.max(-low, high)];
  if (kind !== 'log' || low <= 0) {
    const scale = scaleLinear([low, high], [0, 1]).clamp(true);
    const made = kind === 'log' ? 'linear' : kind;
    return { low, high, kind: made, position: scale, ticks: scale.ticks(6), palette };
  }
  const scale = scaleLog([low, high], [0, 1]).clamp(true);
  const round = scale.ticks().filter((tick) => /^[125]e/.test(tick.toExponential()));
  return {
    ...{ low, high, kind },
    position: scale,
    palette,
    ticks: round.length >= 3 ? round : scaleLinear([low, high], [0, 1]).ticks(5),
  };
}

import { quantile } from '@nearblue/statistics';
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
  /** From 0 to 1 along the palette. */
  position: (value: number) => number;
  ticks: number[];
  palette: readonly string[];
}

/** A scale from the 1st to the 99th percentile of the values. Nothing, if there are none. */
export function colourScale(values: Float32Array, kind: ScaleKind): ColourScale | undefined {
  const sorted = values.filter(Number.isFinite).sort();
  if (sorted.length === 0) return undefined;
  let [low, high] = [quantile(sorted, 0.01), quantile(sorted, 0.99)];
  if (low === high)
    [low, high] = [low - (Math.abs(low) || 1) / 10, high + (Math.abs(high) || 1) / 10];
  const palette = kind === 'diverging' ? DIVERGING : SEQUENTIAL;
  if (kind === 'diverging') [low, high] = [-Math.max(-low, high), Math.max(-low, high)];
  if (kind !== 'log' || low <= 0) {
    const scale = scaleLinear([low, high], [0, 1]).clamp(true);
    return { position: scale, ticks: scale.ticks(6), palette };
  }
  const scale = scaleLog([low, high], [0, 1]).clamp(true);
  const round = scale.ticks().filter((tick) => /^[125]e/.test(tick.toExponential()));
  return {
    position: scale,
    palette,
    ticks: round.length >= 3 ? round : scaleLinear([low, high], [0, 1]).ticks(5),
  };
}

/** RGBA pixels, clear where there is no value. */
export function paint(values: Float32Array, { position, palette }: ColourScale): Uint8Array {
  const colours = palette.map((hex) => Buffer.from(`${hex.slice(1)}ff`, 'hex'));
  const rgba = new Uint8Array(4 * values.length);
  values.forEach((value, i) => {
    if (!Number.isNaN(value)) rgba.set(colours[Math.round(255 * position(value))], 4 * i);
  });
  return rgba;
}

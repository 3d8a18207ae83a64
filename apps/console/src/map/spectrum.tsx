import type { MapCell } from '@nearblue/jobs/api';
import * as Plot from '@observablehq/plot';
import { useEffect, useRef } from 'react';
import { typeset } from '../format';
import { spectrumOf } from './bands';
import type { Side } from './subject';

export interface Reading extends Side {
  cell?: MapCell;
}

const COLOURS = ['var(--accent)', 'var(--stale)'];
/** Hyperspectral bands are too many to mark one by one. */
const MOST_DOTS = 30;

function marksOf({ product, layer, cell }: Reading, stroke: string): Plot.Markish[] {
  const points = (spectrumOf(product.variables, layer.name) ?? []).map(({ name, nm }) => {
    const spread = cell?.values[`${name}_unc`] ?? cell?.values[`${name}_sd`] ?? NaN;
    const value = cell?.values[name] ?? NaN;
    return { name, nm, value, low: value - spread, high: value + spread };
  });
  const dots = points.filter(({ name }) => points.length <= MOST_DOTS || name === layer.name);
  const filled = dots.filter(({ name }) => name === layer.name);
  return [
    Plot.ruleX(dots, { x: 'nm', y1: 'low', y2: 'high', stroke, strokeOpacity: 0.6 }),
    Plot.line(points, { x: 'nm', y: 'value', sort: 'nm', stroke, strokeWidth: 1.8 }),
    Plot.dot(dots, { x: 'nm', y: 'value', stroke, fill: 'var(--surface)' }),
    Plot.dot(filled, { x: 'nm', y: 'value', fill: stroke, r: 4 }),
  ];
}

/** Bars are the stored uncertainty, or else the standard deviation. */
export default function Spectrum({ readings }: { readings: Reading[] }) {
  const holder = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const [{ product, layer }] = readings;
    const [band] = spectrumOf(product.variables, layer.name) ?? [undefined];
    if (!band) return;
    const label = `${band.family}${band.units ? ` in ${typeset(band.units)}` : ''}, λ in nm`;
    const plot = Plot.plot({
      ...{ width: 280, height: 132, marginLeft: 46, marginRight: 12, marginTop: 22 },
      marginBottom: 20,
      style: { font: 'inherit', fontSize: '11px' },
      x: { label: null, ticks: 4, tickFormat: 'd', inset: 8 },
      y: {
        ...{ label, labelArrow: false },
        ...{ ticks: 3, grid: true, zero: true, nice: true },
      },
      marks: readings.flatMap((reading, i) => marksOf(reading, COLOURS[i])),
    });
    plot.setAttribute('aria-hidden', 'true');
    holder.current?.replaceChildren(plot);
    return () => plot.remove();
  }, [readings]);
  return <div ref={holder} className="map-spectrum" role="img" aria-label="Spectrum" />;
}

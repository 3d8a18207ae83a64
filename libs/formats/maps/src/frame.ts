// What every map has: a heading, land, coastlines and axes.
import type { Bbox } from '@nearblue/grid';
import { scaleLinear } from 'd3-scale';
import { landPath } from './land';
import { escapeText, renderSvg } from './svg';

export interface Heading {
  title: string;
  subtitle: string;
  simulated: boolean;
}

export const MAP_FRAME = { x: 76, y: 84, width: 1440, height: 720 };
const PAGE = { width: 1560, height: 930 };

export const text = (
  x: number,
  y: number,
  words: string,
  size = 15,
  style = 'text-anchor="middle" fill="#333"',
) => `<text x="${x}" y="${y}" font-size="${size}" ${style}>${escapeText(words)}</text>`;

function axisLabels([west, south, east, north]: Bbox): string {
  const { x, y, width, height } = MAP_FRAME;
  const label = (degrees: number, signs: string) =>
    `${Number(Math.abs(degrees).toFixed(4))}°${degrees % 180 === 0 ? '' : signs[degrees < 0 ? 0 : 1]}`;
  const ticks = (from: number, to: number, count: number) =>
    east - west > 150
      ? Array.from({ length: 37 }, (_, i) => 30 * i - 540).filter(
          (tick) => tick >= from && tick <= to,
        )
      : scaleLinear([from, to], [0, 1]).ticks(count);
  const across = scaleLinear([west, east], [x, x + width]);
  const down = scaleLinear([north, south], [y, y + height]);
  return [
    ...ticks(west, east, 10).map((lon) =>
      text(across(lon), y + height + 22, label(((lon + 540) % 360) - 180, 'WE')),
    ),
    ...ticks(south, north, 6).map((lat) =>
      text(x - 8, down(lat) + 5, label(lat, 'SN'), 15, 'text-anchor="end" fill="#333"'),
    ),
  ].join('');
}

/** A PNG of a box twice as wide as high. The layer is drawn over land, and never hidden by it. */
export function drawMap(
  bounds: Bbox,
  heading: Heading,
  layer: string,
  legend: string,
  sea = '#f4f6f8',
): Promise<Uint8Array> {
  const { x, y, width, height } = MAP_FRAME;
  const land = landPath(bounds, width);
  const body = [
    `<g transform="translate(${x} ${y})">`,
    `<rect width="${width}" height="${height}" fill="${sea}"/><path d="${land}" fill="#cfcbc4"/>`,
    layer,
    `<path d="${land}" fill="none" stroke="#333" stroke-width="0.6" stroke-linejoin="round"/></g>`,
    // The margins hide what spills over the frame. A clip would take as long as all the rest.
    `<path d="M0 0H${PAGE.width}V${PAGE.height}H0ZM${x} ${y}v${height}h${width}V${y}Z" fill="#fff" shape-rendering="crispEdges"/>`,
    text(x, 38, heading.title, 25, 'fill="#111"'),
    text(x, 66, heading.subtitle, 16, 'fill="#555"'),
    heading.simulated
      ? text(x + width, 38, 'SIMULATED DATA', 25, 'text-anchor="end" fill="#c00"')
      : '',
    `<rect x="${x}" y="${y}" width="${width}" height="${height}" fill="none" stroke="#333"/>`,
    axisLabels(bounds),
    legend,
  ];
  return renderSvg(PAGE.width, PAGE.height, body.join(''), 'png');
}

// What every map has: a heading, land, coastlines and axes.
import type { Bbox } from '@nearblue/core/grid';
import { scaleLinear } from 'd3-scale';
import { coastsIn } from './coasts';
import { blankPage, overlay, paintMap, type Cells } from './page';
import { encodePng } from './png';
import { escapeText, renderSvg } from './svg';

export interface Heading {
  title: string;
  subtitle: string;
  simulated: boolean;
}

/** In the pixels of a full-size picture. At three fifths of that, each is still whole. */
export const MAP_FRAME = { x: 85, y: 85, width: 1440, height: 720 };
const PAGE = { width: 1570, height: 930 };

export const text = (
  x: number,
  y: number,
  words: string,
  size = 17,
  style = 'text-anchor="middle" fill="#333"',
) => `<text x="${x}" y="${y}" font-size="${size}" ${style}>${escapeText(words)}</text>`;

/** A view twice as wide as high, and larger than a box by a factor. */
export function viewAround(
  [west, south, east, north]: Bbox,
  leastHeightDeg: number,
  factor: number,
): Bbox {
  const height = Math.max(leastHeightDeg, factor * Math.max(north - south, (east - west) / 2));
  if (height > 140) return [-180, -90, 180, 90];
  const bottom = Math.max(-90, Math.min(90 - height, (south + north - height) / 2));
  return [(west + east) / 2 - height, bottom, (west + east) / 2 + height, bottom + height];
}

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
      text(x - 8, down(lat) + 5, label(lat, 'SN'), 17, 'text-anchor="end" fill="#333"'),
    ),
  ].join('');
}

export interface Layers {
  /** Drawn over land, and never hidden by it. */
  cells?: Cells;
  /** SVG, placed from the map's corner. */
  marks?: string;
  /** SVG, placed from the page's corner. */
  legend?: string;
  sea?: string;
  /** The picture's size, as a share of the full one. */
  scale?: number;
}

/** A PNG of a box twice as wide as high. */
export async function drawMap(
  bounds: Bbox,
  heading: Heading,
  { cells, marks = '', legend = '', sea = '#f4f6f8', scale = 1 }: Layers,
): Promise<Uint8Array> {
  const { x, y, width, height } = MAP_FRAME;
  const body = [
    `<g transform="translate(${x} ${y})">${marks}</g>`,
    text(x, 38, heading.title, 25, 'fill="#111"'),
    text(x, 66, heading.subtitle, 17, 'fill="#555"'),
    heading.simulated
      ? text(x + width, 38, 'SIMULATED DATA', 25, 'text-anchor="end" fill="#c00"')
      : '',
    `<rect x="${x}" y="${y}" width="${width}" height="${height}" fill="none" stroke="#333"/>`,
    axisLabels(bounds),
    legend,
  ];
  const [left, top, across, down, ...size] = [x, y, width, height, PAGE.width, PAGE.height].map(
    (length) => Math.round(scale * length),
  );
  const [page, frame] = [
    blankPage(size[0], size[1]),
    { x: left, y: top, width: across, height: down },
  ];
  const zoomed = cells && { ...cells, zoom: scale * cells.zoom };
  paintMap(page, frame, await coastsIn(bounds, across, down), sea, zoomed);
  const svg = `<g transform="scale(${scale})">${body.join('')}</g>`;
  overlay(page, await renderSvg(page.width, page.height, svg));
  return encodePng(page);
}

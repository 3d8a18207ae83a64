import { boundsOf, type Bbox } from '@nearblue/grid';
import { scaleLinear } from 'd3-scale';
import { encode } from 'fast-png';
import { colourScale, paint, PALETTE, type ColourScale } from './colours';
import { landPath } from './land';
import type { Raster } from './raster';
import { escapeText, renderSvg } from './svg';

export interface Caption {
  title: string;
  subtitle: string;
  legend: string;
  scale: 'linear' | 'log';
  simulated: boolean;
}

export const MAP_FRAME = { x: 76, y: 84, width: 1440, height: 720 };
const PAGE = { width: 1560, height: 930 };
const BAR = { x: 436, y: 848, width: 720, height: 18 };

const text = (
  x: number,
  y: number,
  words: string,
  size = 15,
  style = 'text-anchor="middle" fill="#333"',
) => `<text x="${x}" y="${y}" font-size="${size}" ${style}>${escapeText(words)}</text>`;

function dataLayer(
  { view, cellsPerPixel, width, height, values }: Raster,
  colours: ColourScale,
): string {
  const png = Buffer.from(encode({ width, height, data: paint(values, colours) })).toString(
    'base64',
  );
  const zoom = (MAP_FRAME.width / view.width) * cellsPerPixel;
  return `<image width="${width * zoom}" height="${height * zoom}" image-rendering="optimizeSpeed" href="data:image/png;base64,${png}"/>`;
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
      text(x - 8, down(lat) + 5, label(lat, 'SN'), 15, 'text-anchor="end" fill="#333"'),
    ),
  ].join('');
}

function colourBar({ position, ticks }: ColourScale, legend: string): string {
  const { x, y, width, height } = BAR;
  const stops = PALETTE.map(
    (colour, i) => `<stop offset="${i / 255}" stop-color="${colour}"/>`,
  ).join('');
  const marks = ticks.map((tick) => {
    const at = x + width * position(tick);
    return `<path d="M${at} ${y + height}v5" stroke="#333"/>${text(at, y + height + 22, String(Number(tick.toPrecision(6))))}`;
  });
  return (
    `<linearGradient id="bar">${stops}</linearGradient>` +
    `<rect x="${x}" y="${y}" width="${width}" height="${height}" fill="url(#bar)"/>` +
    marks.join('') +
    text(x + width / 2, y + height + 48, legend, 17)
  );
}

/** A PNG of a map with its coastlines, axes and colour bar. Data is drawn over land, never hidden by it. */
export function drawQuicklook(raster: Raster, caption: Caption): Promise<Uint8Array> {
  const { x, y, width, height } = MAP_FRAME;
  const bounds = boundsOf(raster.view);
  const colours = colourScale(raster.values, caption.scale);
  const land = landPath(bounds, width);
  const body = [
    `<rect width="100%" height="100%" fill="#fff"/>`,
    text(x, 38, caption.title, 25, 'fill="#111"'),
    text(x, 66, caption.subtitle, 16, 'fill="#555"'),
    caption.simulated
      ? text(x + width, 38, 'SIMULATED DATA', 25, 'text-anchor="end" fill="#c00"')
      : '',
    `<svg x="${x}" y="${y}" width="${width}" height="${height}">`,
    `<rect width="100%" height="100%" fill="#f4f6f8"/><path d="${land}" fill="#cfcbc4"/>`,
    colours ? dataLayer(raster, colours) : text(width / 2, height / 2, 'No valid cell', 32),
    `<path d="${land}" fill="none" stroke="#333" stroke-width="0.6" stroke-linejoin="round"/></svg>`,
    `<rect x="${x}" y="${y}" width="${width}" height="${height}" fill="none" stroke="#333"/>`,
    axisLabels(bounds),
    colours ? colourBar(colours, caption.legend) : '',
  ];
  return renderSvg(PAGE.width, PAGE.height, body.join(''), 'png');
}

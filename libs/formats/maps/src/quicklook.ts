import { boundsOf } from '@nearblue/grid';
import { encode } from 'fast-png';
import { colourScale, paint, type ColourScale, type ScaleKind } from './colours';
import { drawMap, MAP_FRAME, text, type Heading } from './frame';
import type { Raster } from './raster';

export interface Caption extends Heading {
  legend: string;
  scale: ScaleKind;
}

const BAR = { x: 436, y: 848, width: 720, height: 18 };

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

function colourBar({ position, ticks, palette }: ColourScale, legend: string): string {
  const { x, y, width, height } = BAR;
  const stops = palette
    .map((colour, i) => `<stop offset="${i / 255}" stop-color="${colour}"/>`)
    .join('');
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

/** A PNG of a map with its coastlines, axes and colour bar. */
export function drawQuicklook(raster: Raster, caption: Caption): Promise<Uint8Array> {
  const colours = colourScale(raster.values, caption.scale);
  const layer = colours
    ? dataLayer(raster, colours)
    : text(MAP_FRAME.width / 2, MAP_FRAME.height / 2, 'No valid cell', 32);
  // A pale sea would look like no difference.
  const sea = caption.scale === 'diverging' ? '#8d959c' : undefined;
  return drawMap(
    boundsOf(raster.view),
    caption,
    layer,
    colours ? colourBar(colours, caption.legend) : '',
    sea,
  );
}

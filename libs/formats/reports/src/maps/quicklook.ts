import { boundsOf, type Bbox } from '@nearblue/core/grid';
import { colourScale, shadesOf, type ColourScale, type ScaleKind } from './colours';
import { drawMap, MAP_FRAME, text, type Heading } from './frame';
import type { Cells } from './page';
import type { Raster } from './raster';

export interface Caption extends Heading {
  legend: string;
  scale: ScaleKind;
}

const BAR = { x: 445, y: 848, width: 720, height: 18 };

/** A map of few cells gains nothing from more pixels, which cost more than its retrieval. */
const SMALL = { width: 432, scale: 0.6 };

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

/** `zoom` is the side of each cell, in the pixels of a full-size picture. */
export function drawValues(
  bounds: Bbox,
  { values, ...cells }: Pick<Cells, 'width' | 'zoom'> & { values: Float32Array },
  caption: Caption,
): Promise<Uint8Array> {
  const colours = colourScale(values, caption.scale);
  const layers = colours
    ? {
        cells: { ...cells, shades: shadesOf(values, colours), palette: colours.palette },
        legend: colourBar(colours, caption.legend),
      }
    : { marks: text(MAP_FRAME.width / 2, MAP_FRAME.height / 2, 'No valid cell', 32) };
  // A pale sea would look like no difference.
  const sea = caption.scale === 'diverging' ? '#8d959c' : undefined;
  const scale = cells.width <= SMALL.width ? SMALL.scale : 1;
  return drawMap(bounds, caption, { ...layers, sea, scale });
}

/** A PNG of a map with its coastlines, axes and colour bar. */
export function drawQuicklook({ view, cellsPerPixel, width, values }: Raster, caption: Caption) {
  const zoom = (MAP_FRAME.width / view.width) * cellsPerPixel;
  return drawValues(boundsOf(view), { width, zoom, values }, caption);
}

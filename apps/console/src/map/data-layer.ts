// A subject as layers of OpenLayers, drawn on plain canvases so that no GPU is needed.
import type { MapData } from '@nearblue/jobs/api';
import { asArray } from 'ol/color';
import type { Extent } from 'ol/extent';
import LayerGroup from 'ol/layer/Group';
import TileLayer from 'ol/layer/Tile';
import ImageTile from 'ol/source/ImageTile';
import TileGrid from 'ol/tilegrid/TileGrid';
import { MARK_COLOUR, type Colouring } from './colouring';
import type { Subject } from './subject';
import { marksOf, tileOf, type TileIndex } from './tiles';

/** The map is drawn again on either side, so that the date line is no edge. */
const TURNS_DEG = [-360, 0, 360];
/** A finer level is four times the data, so it waits until the coarser one's pixels are this much too wide. */
const FINER_AT = 1.5;

export function extentOf({ shape }: MapData, turnDeg = 0): Extent {
  const { west, north, stepDeg, width, height } = shape;
  return [west + turnDeg, north - height * stepDeg, west + turnDeg + width * stepDeg, north];
}

async function drawTile(subject: Subject, { palette, indexOf }: Colouring, tile: TileIndex) {
  const [values, marks] = await Promise.all([tileOf(subject, tile), marksOf(subject, tile)]);
  const { shape, tiles } = subject.product;
  const across = Math.ceil(shape.width / 2 ** tile.level);
  const width = Math.min(tiles.width, across - tile.column * tiles.width);
  const rgba = [...palette, MARK_COLOUR].flatMap((hex) => [...asArray(hex).slice(0, 3), 255]);
  const colours = new Uint32Array(Uint8Array.from(rgba).buffer);
  const image = new ImageData(width, values.length / width);
  const pixels = new Uint32Array(image.data.buffer);
  for (let i = 0; i < values.length; i++)
    if (!Number.isNaN(values[i])) pixels[i] = colours[indexOf(values[i])];
  for (const flagged of marks)
    for (let i = 0; i < values.length; i++)
      if (!Number.isNaN(flagged[i] + values[i])) pixels[i] = colours[palette.length];
  const canvas = document.createElement('canvas');
  [canvas.width, canvas.height] = [tiles.width, tiles.height];
  canvas.getContext('2d')?.putImageData(image, 0, 0);
  return canvas;
}

export function dataLayer(subject: Subject, colouring: Colouring, onError: (error: Error) => void) {
  const { shape, tiles } = subject.product;
  const layers = TURNS_DEG.map((turnDeg) => {
    const extent = extentOf(subject.product, turnDeg);
    const source = new ImageTile({
      ...{ projection: 'EPSG:4326', interpolate: false, wrapX: false, transition: 0 },
      zDirection: (wanted, coarser) => wanted * FINER_AT - coarser,
      tileGrid: new TileGrid({
        extent,
        tileSize: [tiles.width, tiles.height],
        resolutions: Array.from(
          { length: tiles.topLevel + 1 },
          (_, z) => shape.stepDeg * 2 ** (tiles.topLevel - z),
        ),
      }),
      loader(z, column, row) {
        const canvas = drawTile(subject, colouring, { level: tiles.topLevel - z, row, column });
        canvas.catch(onError);
        return canvas;
      },
    });
    return new TileLayer({ source, extent, cacheSize: 64 });
  });
  return new LayerGroup({ layers, zIndex: 1 });
}

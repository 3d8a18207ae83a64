// Puts a picture's layers together. SVG is slow over so many pixels.
import { rgb } from 'd3-color';

/** Red, green and blue, row by row. */
export interface Page {
  width: number;
  height: number;
  pixels: Uint8Array;
}

/** Squares of colour, row by row from a map's corner. */
export interface Cells {
  width: number;
  /** The side of each, in pixels. */
  zoom: number;
  /** Places in the palette, and -1 for an empty cell. */
  shades: Int16Array;
  palette: readonly string[];
}

const channelsOf = (colours: readonly string[]) =>
  Uint8Array.from(colours.map((colour) => rgb(colour)).flatMap(({ r, g, b }) => [r, g, b]));

const [LAND, COAST] = [channelsOf(['#cfcbc4']), channelsOf(['#333'])];

export const blankPage = (width: number, height: number): Page => ({
  width,
  height,
  pixels: new Uint8Array(3 * width * height).fill(255),
});

const NO_CELLS: Cells = { width: 1, zoom: Infinity, shades: Int16Array.of(-1), palette: [] };

/** `colours` are the sea's and then the palette's, so that an empty cell is sea. */
function paintRow(
  pixels: Uint8Array,
  coasts: Uint8Array,
  shades: Int16Array,
  columns: Int32Array,
  colours: Uint8Array,
): void {
  for (let i = 0; i < columns.length; i++) {
    const shade = shades[columns[i]];
    const from = 3 * shade + 3;
    const to = 3 * i;
    const land = shade < 0 ? coasts[4 * i] : 0;
    const coast = coasts[4 * i + 1];
    const rest = 255 - land - coast;
    if (rest === 255) {
      pixels[to] = colours[from];
      pixels[to + 1] = colours[from + 1];
      pixels[to + 2] = colours[from + 2];
    } else {
      for (let c = 0; c < 3; c++)
        pixels[to + c] = (rest * colours[from + c] + land * LAND[c] + coast * COAST[c] + 127) / 255;
    }
  }
}

/** Sea, land, cells and coastlines, in that order. `coasts` are those of `coastsIn`. */
export function paintMap(
  page: Page,
  { x, y, width, height }: { x: number; y: number; width: number; height: number },
  coasts: Uint8Array,
  sea: string,
  cells: Cells = NO_CELLS,
): void {
  const colours = channelsOf([sea, ...cells.palette]);
  const cellAt = (pixel: number) => Math.floor((pixel + 0.5) / cells.zoom);
  const columns = Int32Array.from({ length: width }, (_, column) => cellAt(column));
  for (let row = 0; row < height; row++)
    paintRow(
      page.pixels.subarray(3 * ((y + row) * page.width + x)),
      coasts.subarray(4 * row * width),
      cells.shades.subarray(cellAt(row) * cells.width),
      columns,
      colours,
    );
}

/** Lays the pixels of `renderSvg` over the whole page. */
export function overlay({ pixels }: Page, rgba: Uint8Array): void {
  const words = new Int32Array(rgba.buffer, rgba.byteOffset, rgba.length / 4);
  for (let i = 0; i < words.length; i++) {
    if (words[i] === 0) continue;
    const clear = 255 - rgba[4 * i + 3];
    for (let c = 0; c < 3; c++)
      pixels[3 * i + c] = rgba[4 * i + c] + (clear * pixels[3 * i + c] + 127) / 255;
  }
}

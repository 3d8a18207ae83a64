import { readDependencyFile } from '@nearblue/core/assets';
import { initWasm, Resvg } from '@resvg/resvg-wasm';

let starting: Promise<void> | undefined;
let font: Uint8Array | undefined;

export function escapeText(text: string): string {
  // XML has no way to write control characters.
  return text
    .replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`)
    .replace(/\p{Cc}/gu, ' ');
}

/**
 * Draws SVG with the package's own font, so that pictures are the same on every machine. The pixels
 * are RGBA, with each colour multiplied by its alpha.
 */
export async function renderSvg(width: number, height: number, body: string): Promise<Uint8Array> {
  await (starting ??= initWasm(readDependencyFile('@resvg/resvg-wasm/index_bg.wasm')));
  font ??= readDependencyFile('dejavu-fonts-ttf/ttf/DejaVuSans.ttf');
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" font-family="DejaVu Sans">${body}</svg>`;
  const renderer = new Resvg(svg, { font: { fontBuffers: [font] } });
  const image = renderer.render();
  try {
    return image.pixels;
  } finally {
    image.free();
    renderer.free();
  }
}

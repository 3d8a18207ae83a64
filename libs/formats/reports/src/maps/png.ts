// PNG through Node's own zlib, which is several times as fast as the libraries' JavaScript or WebAssembly.
import { promisify } from 'node:util';
import { crc32, deflate } from 'node:zlib';
import type { Page } from './page';

const SIGNATURE = Buffer.from('89504e470d0a1a0a', 'hex');
/** 8 bits each of red, green and blue, with no interlacing. */
const RGB = Uint8Array.of(8, 2, 0, 0, 0);

function uint32(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}

function chunk(type: string, ...data: Uint8Array[]): Buffer {
  const body = Buffer.concat([Buffer.from(type), ...data]);
  return Buffer.concat([uint32(body.length - type.length), body, uint32(crc32(body))]);
}

export async function encodePng({ width, height, pixels }: Page): Promise<Uint8Array> {
  const rowBytes = 3 * width;
  // Each row starts with its filter, and 0 is none.
  const rows = new Uint8Array(height * (1 + rowBytes));
  for (let row = 0; row < height; row++)
    rows.set(pixels.subarray(row * rowBytes, (row + 1) * rowBytes), row * (1 + rowBytes) + 1);
  return Buffer.concat([
    SIGNATURE,
    chunk('IHDR', uint32(width), uint32(height), RGB),
    chunk('IDAT', await promisify(deflate)(rows, { level: 3, chunkSize: 2 ** 20 })),
    chunk('IEND'),
  ]);
}

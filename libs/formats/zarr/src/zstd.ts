// Zstandard for the maps' chunks: native where its optional package has a build, else WebAssembly.

export const ZSTD_LEVEL = 1;

export interface ZstdCodec {
  encode(bytes: Uint8Array): Uint8Array | Promise<Uint8Array>;
  decode(frame: Uint8Array): Uint8Array | Promise<Uint8Array>;
}

/** Places in a frame's header, and bits of its descriptor (RFC 8878, section 3.1.1.1). */
const FRAME = { descriptorAt: 4, sizeAt: 6, fourByteSize: 0x80 };

const asBuffer = ({ buffer, byteOffset, byteLength }: Uint8Array) =>
  Buffer.from(buffer, byteOffset, byteLength);

/** The native encoder leaves the size out of its frames, and numcodecs before 0.16 cannot read those. */
function withSize(frame: Buffer, size: number): Buffer {
  if (frame[FRAME.descriptorAt] !== 0) return frame;
  const header = Buffer.alloc(FRAME.sizeAt + 4);
  frame.copy(header, 0, 0, FRAME.sizeAt);
  header[FRAME.descriptorAt] = FRAME.fourByteSize;
  header.writeUInt32LE(size, FRAME.sizeAt);
  return Buffer.concat([header, frame.subarray(FRAME.sizeAt)]);
}

export async function nativeZstd(): Promise<ZstdCodec> {
  const { Encoder, Decoder } = (await import('@toondepauw/node-zstd')).default;
  const [encoder, decoder] = [new Encoder(ZSTD_LEVEL), new Decoder()];
  return {
    encode: (bytes) => withSize(encoder.encodeSync(asBuffer(bytes)), bytes.length),
    decode: (frame) => decoder.decodeSync(asBuffer(frame)),
  };
}

export const portableZstd = async (): Promise<ZstdCodec> =>
  (await import('numcodecs/zstd')).default.fromConfig({ id: 'zstd', level: ZSTD_LEVEL });

let loading: Promise<ZstdCodec> | undefined;
const codec = () => (loading ??= nativeZstd().catch(portableZstd));

export const compress = async (bytes: Uint8Array) => (await codec()).encode(bytes);
export const decompress = async (frame: Uint8Array) => (await codec()).decode(frame);

// What the Arrow library needs before it reads a user's file.
import { compressionRegistry, CompressionType } from 'apache-arrow';
import { ByteBuffer } from 'flatbuffers';
import { decompress as decodeZstd } from 'fzstd';
import lz4 from 'lz4js';

export function prepareArrow(): void {
  // pandas and R compress by default.
  compressionRegistry.set(CompressionType.LZ4_FRAME, {
    decode: (bytes) => Uint8Array.from(lz4.decompress(bytes)),
  });
  compressionRegistry.set(CompressionType.ZSTD, { decode: (bytes) => decodeZstd(bytes).slice() });

  // FlatBuffers has no verifier in JavaScript, so one damaged length would use up the memory.
  ByteBuffer.prototype.__vector_len = function (this: ByteBuffer, offset: number) {
    const length = this.readInt32(offset + this.readInt32(offset));
    if (length < 0 || length > this.capacity()) throw new Error('its header is damaged');
    return length;
  };
}

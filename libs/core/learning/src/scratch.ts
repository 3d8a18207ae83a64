/**
 * Arrays of zeros for a block of rows, whose memory the next block can use again. New arrays for
 * every block would make V8 collect the whole heap several times a tile.
 */
export class Scratch {
  private readonly buffers: ArrayBuffer[] = [];
  private used = 0;

  floats(length: number): Float32Array {
    return new Float32Array(this.next(4 * length), 0, length).fill(0);
  }

  doubles(length: number): Float64Array {
    return new Float64Array(this.next(8 * length), 0, length).fill(0);
  }

  /** After this, no array that it has given may be used. */
  recycle(): void {
    this.used = 0;
  }

  private next(bytes: number): ArrayBuffer {
    const at = this.used++;
    if (at === this.buffers.length || this.buffers[at].byteLength < bytes)
      this.buffers[at] = new ArrayBuffer(bytes);
    return this.buffers[at];
  }
}

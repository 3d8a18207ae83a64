/**
 * Arrays for a block of rows, which the next block uses again without clearing them. New arrays for
 * every block would make V8 collect the whole heap several times a tile.
 */
export class Scratch {
  private readonly arrays: Float32Array[] = [];
  private used = 0;

  floats(length: number): Float32Array {
    const at = this.used++;
    if (at === this.arrays.length || this.arrays[at].length < length)
      this.arrays[at] = new Float32Array(length);
    const array = this.arrays[at];
    return array.length === length ? array : array.subarray(0, length);
  }

  /** An array for each name. */
  columns<Name extends string>(length: number, ...names: Name[]): Record<Name, Float32Array> {
    const columns = {} as Record<Name, Float32Array>;
    for (const name of names) columns[name] = this.floats(length);
    return columns;
  }

  /** After this, no array that it has given may be used. */
  recycle(): void {
    this.used = 0;
  }
}

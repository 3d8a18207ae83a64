import type { Measured } from '@nearblue/science/optics';

export type ColumnType = 'text' | 'number' | 'integer' | 'time';
export type Numbers = Float64Array | Float32Array | Uint8Array | Uint16Array;

interface TextColumn {
  name: string;
  type: 'text';
  units?: string;
  cells: readonly string[];
}

/** A missing value is NaN. A time is in milliseconds since 1970, UTC. */
interface NumberColumn {
  name: string;
  type: Exclude<ColumnType, 'text'>;
  units?: string;
  cells: Numbers;
  /** The cells as the input spelt them, for output as text. */
  written?: readonly string[];
}

export type Column = TextColumn | NumberColumn;

/** Columns of one length: an Arrow record batch, in the form that the science reads. */
export type Frame = readonly Column[];

export const textColumn = (name: string, cells: readonly string[]): Column => ({
  name,
  type: 'text',
  cells,
});
export const numberColumn = (name: string, cells: Numbers, units?: string): Column => ({
  name,
  type: 'number',
  cells,
  units,
});
export const integerColumn = (name: string, cells: Numbers): Column => ({
  name,
  type: 'integer',
  cells,
});

export const lengthOfFrame = (frame: Frame) => frame.at(0)?.cells.length ?? 0;
const nothing = (length: number) => new Float64Array(length).fill(NaN);

/** All NaN, where the frame has no such column. */
export function numbersIn(frame: Frame, name: string): Numbers {
  const column = frame.find((one) => one.name === name);
  return column && column.type !== 'text' ? column.cells : nothing(lengthOfFrame(frame));
}

export function textsOf(column: Column): readonly string[] {
  if (column.type === 'text') return column.cells;
  return (
    column.written ??
    Array.from(column.cells, (value) => (Number.isNaN(value) ? '' : String(value)))
  );
}

/** All empty, where the frame has no such column. */
export function textsIn(frame: Frame, name: string): readonly string[] {
  const column = frame.find((one) => one.name === name);
  return column ? textsOf(column) : new Array<string>(lengthOfFrame(frame)).fill('');
}

/** The quantity and wavelength in a standard name such as `sat_Rrs_443`. Without a wavelength, that is NaN. */
export function splitName(name: string): [quantity: string, nm: number] {
  const [, quantity = name, nm] = /^(.+)_(\d{3,4}(?:\.\d+)?)$/.exec(name) ?? [];
  return [quantity, Number(nm)];
}

/** The standard columns of a quantity, such as `Rrs` or `sat_Rrs`, as spectra. */
export function spectraIn(frame: Frame, quantity: string): Measured {
  const bands = frame
    .flatMap(({ name, type, cells }) => {
      const [own, nm] = splitName(name);
      return own === quantity && nm > 0 && type !== 'text' ? [{ nm, cells }] : [];
    })
    .sort((a, b) => a.nm - b.nm);
  return {
    bandsNm: bands.map(({ nm }) => nm),
    values: bands.map(({ cells }) => cells),
    length: lengthOfFrame(frame),
  };
}

export function takeRows(frame: Frame, rows: readonly number[]): Frame {
  return frame.map((column) =>
    column.type === 'text'
      ? { ...column, cells: rows.map((row) => column.cells[row]) }
      : {
          ...column,
          cells: Float64Array.from(rows, (row) => column.cells[row]),
          written: undefined,
        },
  );
}

/** One frame below another. A column that some lack is empty there, and one that is text in any is text. */
export function stack(frames: readonly Frame[]): Frame {
  const lengths = frames.map(lengthOfFrame);
  const parts = new Map<string, Map<number, Column>>();
  frames.forEach((frame, at) => {
    for (const column of frame) {
      const key = column.name.toLowerCase();
      parts.set(key, (parts.get(key) ?? new Map<number, Column>()).set(at, column));
    }
  });
  return Array.from(parts.values(), (found): Column => {
    const [{ name, units, type }, ...others] = found.values();
    if (type === 'text' || others.some((column) => column.type === 'text')) {
      return {
        name,
        units,
        type: 'text',
        cells: lengths.flatMap((length, at) =>
          textsOf(found.get(at) ?? numberColumn(name, nothing(length))),
        ),
      };
    }
    const cells = nothing(lengths.reduce((a, b) => a + b, 0));
    let start = 0;
    lengths.forEach((length, at) => {
      const part = found.get(at);
      if (part && part.type !== 'text') cells.set(part.cells, start);
      start += length;
    });
    return {
      name,
      units,
      cells,
      type: others.every((column) => column.type === type) ? type : 'number',
    };
  });
}

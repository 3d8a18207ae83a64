// Runs a formula for one pixel over many. The build compiles every export of a library's
// `formulas.ts` to WebAssembly, which works in float32 on four pixels at a time.
import { readFileSync } from 'node:fs';
import { assetPath } from '@nearblue/core/assets';
import { Workspace } from './workspace';

export type Column = Float32Array | Float64Array | Uint8Array | Uint16Array;

/** In place of each number, a formula may be given a column of them. */
type Columns<T> = T extends number ? number | Column : { readonly [K in keyof T]: Columns<T[K]> };

/** The arrays for a formula's results. Any that is not wanted is left out. */
type Into<Result> = Result extends number ? Column : { [K in keyof Result]?: Column };

export type Vectorised<Args extends unknown[], Result> = (
  into: Into<Result>,
  ...args: { [K in keyof Args]: Columns<Args[K]> }
) => void;

/** As `tools/setup/formulas` writes it. */
interface Layouts {
  rows: number;
  slotBytes: number;
  formulas: Partial<Record<string, { inputs: string[][]; results: string[] }>>;
}

function openSlots() {
  const layouts = JSON.parse(
    readFileSync(assetPath('dist/shared/formulas.json'), 'utf8'),
  ) as Layouts;
  const sizes = Object.values(layouts.formulas).map((one) =>
    one ? one.inputs.length + one.results.length : 0,
  );
  const space = new Workspace();
  space.take((1 + Math.max(...sizes)) * layouts.slotBytes);
  const { buffer, kernels } = space;
  const [masks, floats, bytes] = [
    new Int32Array(buffer),
    new Float32Array(buffer),
    new Uint8Array(buffer),
  ];
  const addressOf = (slot: number) => (1 + slot) * layouts.slotBytes;
  return {
    ...layouts,
    kernels,
    put(slot: number, input: number | Column, start: number, end: number): void {
      const address = addressOf(slot);
      masks[slot] = typeof input === 'number' ? 0 : -1;
      if (typeof input === 'number') {
        for (let lane = 0; lane < 4; lane++) floats[address / 4 + lane] = input;
        return;
      }
      const part = end - start === input.length ? input : input.subarray(start, end);
      if (part instanceof Uint8Array) {
        bytes.set(part, address);
        kernels.widenBytes(address, end - start);
      } else floats.set(part, address / 4);
    },
    take(slot: number, result: Column, start: number, end: number): void {
      const address = addressOf(slot);
      if (result instanceof Uint8Array) {
        kernels.narrowToBytes(address, end - start);
        result.set(bytes.subarray(address, address + end - start), start);
      } else result.set(floats.subarray(address / 4, address / 4 + end - start), start);
    },
  };
}

let opened: ReturnType<typeof openSlots> | undefined;

function partOf(whole: unknown, path: readonly string[]): unknown {
  for (const key of path) whole = key === '' ? whole : (whole as Record<string, unknown>)[key];
  return whole;
}

/** `named` holds one formula, under the name that it is exported by. An array may be both an input and a result. */
export function vectorised<Args extends unknown[], Result>(
  named: Record<string, (...args: Args) => Result>,
): Vectorised<Args, Result> {
  const [name] = Object.keys(named);
  const kernel = `formula_${name}` as const;
  return (into, ...args) => {
    const slots = (opened ??= openSlots());
    const layout = slots.formulas[name];
    if (!layout)
      throw new Error(`${name} is not an export of a formulas.ts. Move it to one, or use perPixel`);
    const inputs = layout.inputs.map((path) => partOf(args, path) as number | Column);
    const results = layout.results.map((key) => partOf(into, [key]) as Column | undefined);
    const length = results.find(Boolean)?.length ?? 0;
    const fits = (column?: number | Column) =>
      typeof column !== 'object' || column.length === length;
    if (!inputs.every(fits) || !results.every(fits))
      throw new RangeError(`The columns for ${name} differ in length`);
    for (let start = 0; start < length; start += slots.rows) {
      const end = Math.min(length, start + slots.rows);
      for (let i = 0; i < inputs.length; i++) slots.put(i, inputs[i], start, end);
      slots.kernels[kernel](end - start);
      for (const [i, result] of results.entries())
        if (result) slots.take(inputs.length + i, result, start, end);
    }
  };
}

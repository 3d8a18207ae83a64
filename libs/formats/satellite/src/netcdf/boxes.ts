import { product, type NetcdfVariable, type Region } from './types';

/** Every combination of one value from each list, the last varying fastest. */
export function combinations(lists: readonly (readonly number[])[]): number[][] {
  return lists.reduce<number[][]>(
    (heads, list) => heads.flatMap((head) => list.map((value) => [...head, value])),
    [[]],
  );
}

/** Visits the runs of elements that two boxes share, with each run's offset in either box. */
export function forEachSharedRun(
  from: Region,
  to: Region,
  visit: (from: number, to: number, length: number) => void,
): void {
  const last = from.start.length - 1;
  const descend = (d: number, fromOffset: number, toOffset: number) => {
    const low = Math.max(from.start[d], to.start[d]);
    const high = Math.min(from.start[d] + from.count[d], to.start[d] + to.count[d]);
    const fromBase = fromOffset * from.count[d] - from.start[d];
    const toBase = toOffset * to.count[d] - to.start[d];
    if (d === last) visit(fromBase + low, toBase + low, high - low);
    else for (let i = low; i < high; i++) descend(d + 1, fromBase + i, toBase + i);
  };
  if (last < 0) visit(0, 0, 1);
  else descend(0, 0, 0);
}

type Segment = [from: number, to: number, length: number];

/** The same runs, joined where one goes on from another, as the rows of two boxes of one width do. */
export function longestRuns(fromBox: Region, toBox: Region): Segment[] {
  const runs: Segment[] = [];
  forEachSharedRun(fromBox, toBox, (from, to, length) => {
    const last = runs.at(-1);
    if (last && last[0] + last[2] === from && last[1] + last[2] === to) last[2] += length;
    else runs.push([from, to, length]);
  });
  return runs;
}

/** Boxes of whole chunks that together cover a variable, each of about so many values or one chunk. */
export function slabsOf({ shape, chunks }: NetcdfVariable, values: number): Region[] {
  const box = shape.map((length, d) => Math.min(length, chunks?.[d] ?? 1) || 1);
  for (let d = shape.length - 1; d >= 0; d--)
    box[d] = Math.min(shape[d] || 1, box[d] * Math.max(1, Math.floor(values / product(box))));
  const starts = shape.map((length, d) =>
    Array.from({ length: Math.ceil(length / box[d]) }, (_, i) => i * box[d]),
  );
  return combinations(starts).map((start) => ({
    start,
    count: start.map((from, d) => Math.min(box[d], shape[d] - from)),
  }));
}

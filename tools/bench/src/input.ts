import { join, resolve } from 'node:path';

/** Where a made input goes: below NEARBLUE_BENCH_INPUT, which keeps it for the next run, or in scratch. */
export const inputFolder = (scratch: string, name: 'season' | 'level2') =>
  resolve(process.env.NEARBLUE_BENCH_INPUT ?? join(scratch, 'input'), name);

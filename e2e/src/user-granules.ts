// Folders of granules that xarray, netCDF4 and Python's archivers write, and what nearblue makes of them.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { createStore } from '@nearblue/store';
import { PYTHON, reference, ROOT } from '@nearblue/testing';
import { parse } from 'csv-parse/sync';
import { buildComposite, cellsOf, jobOf } from './in-process';

const INPUTS = join(ROOT, 'e2e/inputs');

/** By case, the flags of its command in `granules.tsv`. */
export const LISTED = Object.fromEntries(
  parse(readFileSync(join(INPUTS, 'granules.tsv')), {
    columns: true,
    delimiter: '\t',
    quote: false,
  }).map((row) => [
    row.case,
    Object.fromEntries(Array.from(row.command.matchAll(/--(\w+) (\S+)/g), (one) => one.slice(1))),
  ]),
);

export function writeCases(folder, names) {
  execFileSync(PYTHON, [join(INPUTS, 'more_granules.py'), folder, ...new Set(names)], {
    env: { ...process.env, NEARBLUE_REFERENCE_DATA: reference('') },
  });
}

/** Rrs at 443 nm, as `make_granules.py` defines it. */
export const truth = ({ lat, lon }, day) =>
  0.006 + 0.002 * (lat - 20) + 0.0006 * ((lon + 360) % 2) + 0.001 * (day - 1);

export async function composite(location, folder, name, flags = {}) {
  const store = await createStore(location);
  const job = jobOf(store, { ...LISTED[name], source: join(folder, name), ...flags });
  const run = await buildComposite(store, job);
  const variable =
    job.subject.variable ?? (job.settings.sensor === 'pace-oci' ? 'Rrs_442' : 'Rrs_443');
  const lines = (verdicts) => verdicts.map(({ file, reason }) => `${basename(file)}: ${reason}`);
  const [failed, skipped] = [run.report.failed, run.report.skipped].map(lines);
  return {
    ...run,
    store,
    failed,
    skipped,
    said: [run.error, ...failed, ...skipped, ...run.report.notes].join('\n'),
    cells: run.output && (await cellsOf(store, run.output, variable)),
  };
}

/** Expects each cell to be the mean of `truth` over some days, which may depend on the cell. */
export function expectDays(run, days, { count = 144, tolerance = 2e-6 } = {}) {
  expect([run.error, run.cells?.length]).toEqual([undefined, count]);
  const errors = run.cells.map((cell) => {
    const own = typeof days === 'function' ? days(cell) : days;
    return Math.abs(cell.value - own.reduce((sum, day) => sum + truth(cell, day), 0) / own.length);
  });
  expect(Math.max(...errors)).toBeLessThan(tolerance);
}

import { basename } from 'node:path';
import { countOf } from '@nearblue/core/text';
import { loadStations } from '@nearblue/insitu';
import type { Entry } from '@nearblue/models';
import type { Learner } from '@nearblue/models/learning';
import { findLearner } from '@nearblue/products';
import { groupedFrom, type Grouped } from '@nearblue/validation/evaluation';
import type { Options } from '../caller';
import { sayNotes, selectingOf } from '../options/stations';

/** Some files' spectra as one set, at a sensor's bands. */
export async function readMeasured(
  files: readonly string[],
  learner: Learner,
  options: Options,
  needsTime = false,
): Promise<Grouped> {
  const cruises: (string | undefined)[] = [];
  const tables = await loadStations(files, { ...selectingOf(options), needsTime }, ({ header }) =>
    cruises.push(header.get('cruise')?.replace(/^NA$/i, '')),
  );
  for (const { summary } of tables) sayNotes(options, summary);
  const more = tables.length > 1 ? ` and ${countOf(tables.length - 1, 'more file')}` : '';
  return groupedFrom(
    basename(tables[0].summary.file) + more,
    tables.map(({ frame }, i) => ({ frame, cruise: cruises[i] })),
    learner,
  );
}

/** The spectra of `--insitu`, if any, at a model's bands. */
export const givenSpectra = ({ card }: Entry, options: Options) =>
  options.insitu && readMeasured(options.insitu, findLearner(card), options);

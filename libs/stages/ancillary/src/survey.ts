// What the source has of the atmosphere for a period.
import pMap from 'p-map';
import type { AtmosphereHeader } from '@nearblue/satellite/atmosphere';
import { listAncillary, type AncillaryListing, type ListingContext } from '@nearblue/download';
import type { AncillarySettings, PeriodJob } from '@nearblue/jobs';
import { lengthOf, overlaps } from '@nearblue/core/periods';
import { ANCILLARY_INPUTS, type AncillaryInput } from '@nearblue/product';
import { keyOf, type Store } from '@nearblue/store';
import { readingOf, type FileReading } from './extract';
import { reachOf, type AncillaryFile } from './supply';

const RECORDS_AT_ONCE = 16;

export interface Found {
  listing: AncillaryListing;
  /** Absent, the file has yet to be read. */
  reading?: FileReading;
  /** For one that is unread, it is what the listing leads one to expect. */
  file?: AncillaryFile;
}

function expected({
  file,
  days,
  inputs = ANCILLARY_INPUTS,
}: AncillaryListing): AncillaryFile | undefined {
  if (!days) return undefined;
  const timing = { kind: lengthOf(days) > 1 ? 'month' : 'day', days } as const;
  const header: AtmosphereHeader = {
    product: '',
    inputs,
    timing,
    reanalysis: false,
    simulated: false,
  };
  return { id: keyOf(file), path: file.path, header };
}

/** A file that failed in an earlier run counts as unread, so each run tries it once more. */
export async function surveyAncillary(
  store: Store,
  { period, replanning }: PeriodJob,
  air: AncillarySettings,
  inputs: readonly AncillaryInput[],
  context: ListingContext,
): Promise<Found[]> {
  const listings = await listAncillary(store, air, { inputs, ranges: period.ranges }, context);
  const reaches = period.ranges.map(reachOf);
  const found: Found[] = listings
    .filter(({ days }) => !days || reaches.some((reach) => overlaps(reach, days)))
    .map((listing) => ({ listing }));
  await pMap(
    found,
    async (one) => {
      const reading = await readingOf(store, one.listing);
      if (!reading || (reading.problem && !replanning)) one.file = expected(one.listing);
      else {
        const { id, header } = (one.reading = reading);
        if (id && header) one.file = { id, header, path: one.listing.file.path };
      }
    },
    { concurrency: RECORDS_AT_ONCE },
  );
  return found;
}

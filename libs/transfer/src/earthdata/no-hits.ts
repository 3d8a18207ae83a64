import { isoDateAt } from '@nearblue/core/periods';
import { countOf } from '@nearblue/core/text';
import type { Cmr, Query } from './cmr';
import type { Collection } from './collections';
import type { Listing } from './umm';

const dateOf = (ms: number | undefined) => (ms === undefined ? 'an unknown day' : isoDateAt(ms));

export const lastDayOf = (listing: Listing | undefined) => dateOf(listing?.time?.endMs);

/** Why a collection has no granule at all. A retired name gets the same empty answer as a wrong date. */
export async function absenceOf(
  cmr: Cmr,
  collection: Collection,
): Promise<{ filter: string; detail: string }> {
  const { name, version, setting } = collection;
  const { listing } = version
    ? await cmr.peek({ collection: { ...collection, version: undefined } })
    : {};
  return listing
    ? {
        filter: 'version filter',
        detail: `${name} has no version ${String(version)}, and its latest granule is of ${listing.version}. Change ${setting} under earthdata.collections in the settings file.`,
      }
    : {
        filter: 'collection name',
        detail: `CMR has no granule in ${name}, which NASA may have renamed. Set ${setting} under earthdata.collections in the settings file.`,
      };
}

export async function whyAbsent(cmr: Cmr, collection: Collection): Promise<string> {
  const { filter, detail } = await absenceOf(cmr, collection);
  return `the ${filter} emptied the search: ${detail}`;
}

/** Which filter emptied a search, found by adding them one at a time. */
export async function whyNoHits(
  cmr: Cmr,
  { collection, temporal, boundingBox }: Query,
): Promise<string> {
  const latest = await cmr.peek({ collection });
  if (latest.hits === 0) return whyAbsent(cmr, collection);
  const { hits } = boundingBox ? await cmr.peek({ collection, temporal }) : { hits: 0 };
  if (hits > 0)
    return `--bbox emptied the search: ${collection.name} has ${countOf(hits, 'granule')} for those days, and none touches the box. Check --bbox.`;
  const earliest = await cmr.peek({ collection }, 'earliest');
  return `the dates emptied the search: ${collection.name} runs from ${dateOf(earliest.listing?.time?.startMs)} to ${lastDayOf(latest.listing)}, with nothing on those days. Check --period.`;
}

import { InputError } from '@nearblue/core/errors';
import type { Store } from '@nearblue/store';
import {
  rateLimiterFor,
  get,
  persist,
  requireInService,
  textOf,
  TransientError,
  type Caller,
} from '../index';
import type { Collection } from './collections';
import type { EarthdataSettings } from './settings';
import { parsePage, type Listing } from './umm';

const MAX_HITS = 200_000;
const PAGE_SIZE = 2000;
const MAX_PAGE_BYTES = 2 ** 27;
/** CMR publishes no limit; it answers 429 when one is passed. */
const LIMITS = { connections: 4, requestsPerSecond: 20 };

export interface Query {
  collection: Collection;
  /** `START,END` and `W,S,E,N`, as CMR takes them. */
  temporal?: string;
  boundingBox?: string;
}

export interface Cmr {
  /** Every match, page by page. */
  search(query: Query): Promise<Listing[]>;
  /** The number of matches, and the earliest or the latest. */
  peek(query: Query, which?: 'earliest' | 'latest'): Promise<{ hits: number; listing?: Listing }>;
}

/** CMR's own words for a bad query. No secret is sent to it, so they can hold none. */
function complaintIn(text: string): string {
  const complaint = /"errors"\s*:\s*\[\s*"((?:\\.|[^"\\]){1,300})/.exec(text)?.[1];
  return complaint ? `: ${complaint.replace(/\.$/, '')}` : '';
}

/** NASA's Common Metadata Repository. The collections are public, so it is never sent a login. */
export function openCmr(store: Store, settings: EarthdataSettings, caller: Caller): Cmr {
  const { host } = new URL(settings.cmr);
  const rateLimiter = rateLimiterFor(store, host, LIMITS);
  const retry = ({ collection }: Query) => ({
    ...caller,
    host,
    attempts: settings.attempts,
    what: `the list of ${collection.name}`,
  });

  function page(query: Query, more: Record<string, string>, after?: string) {
    const { collection, temporal, boundingBox } = query;
    const url = new URL(`${settings.cmr}/search/granules.umm_json`);
    const filters = {
      short_name: collection.name,
      version: collection.version,
      temporal,
      bounding_box: boundingBox,
      ...more,
    };
    for (const [name, value] of Object.entries(filters))
      if (value) url.searchParams.set(name, value);
    return persist({ ...retry(query), rateLimiter }, async () => {
      const answer = await get(url, {
        headers: { 'client-id': 'nearblue', ...(after && { 'cmr-search-after': after }) },
        // CMR thinks for up to 180 s.
        stallSeconds: 3 * settings.stallSeconds,
        signal: caller.signal,
      });
      requireInService(answer);
      const text = await textOf(answer.body, MAX_PAGE_BYTES);
      if (answer.status !== 200)
        throw new InputError(
          `${host} refused the search for ${collection.name} (status ${answer.status}${complaintIn(text)}). Check earthdata.cmr and earthdata.collections.`,
        );
      // Its documentation spells this header both ways.
      if (['cmr-time-out', 'cmr-timed-out'].some((name) => /true/i.test(answer.header(name) ?? '')))
        throw new TransientError('a partial result, because the search timed out');
      const parsed = parsePage(text);
      if (!parsed) throw new TransientError('an answer that is not a list of granules');
      return { ...parsed, after: answer.header('cmr-search-after') };
    });
  }

  async function allPages(query: Query): Promise<Listing[]> {
    const found: Listing[] = [];
    let after: string | undefined;
    for (;;) {
      const next = await page(query, { page_size: String(PAGE_SIZE) }, after);
      if (next.hits > MAX_HITS)
        throw new InputError(
          `${query.collection.name} has ${next.hits} granules for this period, and the limit is ${MAX_HITS}. Shorten --period.`,
        );
      if (after !== undefined && next.after === after)
        throw new TransientError('the same page twice');
      found.push(...next.listings);
      // The count can fall between pages, so a full page is never taken for the last.
      const more = next.after !== undefined && next.listings.length > 0;
      if (found.length >= next.hits && !(more && next.listings.length === PAGE_SIZE)) return found;
      if (!more)
        throw new TransientError(`a partial result, ${found.length} of ${next.hits} granules`);
      after = next.after;
    }
  }

  return {
    // CMR keeps no session, so a list that changed between its pages is asked for again from the start.
    search: (query) => persist(retry(query), () => allPages(query)),
    async peek(query, which = 'latest') {
      const { hits, listings } = await page(query, {
        page_size: '1',
        sort_key: which === 'latest' ? '-start_date' : 'start_date',
      });
      return { hits, listing: listings.at(0) };
    },
  };
}

// A source is listed once for all the periods of a run.
import { memo } from '@nearblue/core/memo';
import type { Store } from '@nearblue/store';
import type { Caller } from '@nearblue/transfer';
import { openCatalogue, type Catalogue } from './catalogue';
import type { RemoteSource } from './remote/listing';
import { listMirror } from './remote/mirror';
import { walkSource, type Listed } from './walk';

const MOST_SOURCES = 8;

export type Listings = ReturnType<typeof openListings>;

export interface ListingContext extends Caller {
  /** Left out, every source is listed afresh. */
  listings?: Listings;
}

function emptyListings() {
  const bounds = { most: MOST_SOURCES };
  return {
    sinceMs: Date.now(),
    folders: memo<Listed[]>(bounds),
    mirrors: memo<RemoteSource>(bounds),
    catalogues: memo<Catalogue>(bounds),
  };
}

export function openListings() {
  let known = emptyListings();
  const folder = (source: string, flag?: string) =>
    known.folders(source, () => walkSource(source, flag));
  return {
    folder,
    catalogue: (store: Store, source: string) =>
      known.catalogues(source, async () => openCatalogue(store, source, await folder(source))),
    /** One `takes` is told from another by its name. */
    mirror: (source: string, takes?: (name: string) => boolean) =>
      known.mirrors(`${takes?.name ?? ''} ${source}`, () => listMirror(source, takes)),
    /** No listing is older than this. */
    sinceMs: () => known.sinceMs,
    forget() {
      known = emptyListings();
    },
  };
}

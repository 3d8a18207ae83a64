// Damage inside a granule shows only when its pixels are read. The store keeps that finding under
// the file's checksum, and the next plan counts the file as failed from the start.
import { getCached, keyOf, putRecord, type Store } from '@nearblue/store';

/** Raise it when pixels that could not be read can be. */
const REJECTIONS_VERSION = 1;

/** Damage to one variable says nothing of the others. */
function folderFor(subject = 'reflectance'): string {
  return `rejections/${keyOf({ subject, reader: REJECTIONS_VERSION })}`;
}

export function rejectFile(
  store: Store,
  variable: string | undefined,
  sha256: string,
  reason: string,
): Promise<void> {
  return putRecord(store, `${folderFor(variable)}/${sha256}.json`, {
    sha256,
    reason,
  });
}

/** Reasons by checksum, for one variable or else for the reflectance bands. */
export async function loadRejections(
  store: Store,
  variable: string | undefined,
): Promise<Map<string, string>> {
  const keys = await store.list(folderFor(variable));
  const records = await Promise.all(
    keys.map((key) => getCached<{ sha256: string; reason: string }>(store, key)),
  );
  return new Map(
    records.filter((one) => one !== undefined).map(({ sha256, reason }) => [sha256, reason]),
  );
}

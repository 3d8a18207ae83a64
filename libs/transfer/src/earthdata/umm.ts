// CMR's granule records, in the Unified Metadata Model's JSON.
import type { Checksum } from '../index';
import * as z from 'zod';

/** One version of one granule, as CMR lists it. */
export interface Listing {
  /** As the server gave it: not yet safe for a path. */
  name: string;
  url?: string;
  s3Url?: string;
  /** Rounded or 0 in older records, which then have no `exactSizes`. */
  size: number;
  exactSizes: number[];
  checksum?: Checksum;
  conceptId: string;
  revisionId: number;
  revisionDate: string;
  version: string;
  time?: { startMs: number; endMs: number };
  /** Once round the granule, if the record gives it in one piece. */
  outline?: { lat: number; lon: number }[];
}

/** A part that is absent or malformed is no reason to lose the rest. */
const maybe = <T extends z.ZodType>(schema: T) => schema.optional().catch(undefined);
const many = <T extends z.ZodType>(schema: T) => z.array(schema).catch([]);

const FILE = z.object({
  Name: maybe(z.string()),
  SizeInBytes: maybe(z.number().int().positive()),
  Size: maybe(z.number().positive()),
  SizeUnit: maybe(z.string()),
  Checksum: maybe(z.object({ Value: z.string(), Algorithm: z.string() })),
});

const GEOMETRY = z.object({
  GPolygons: many(
    z.object({
      Boundary: z.object({
        Points: z.array(z.object({ Latitude: z.number(), Longitude: z.number() })),
      }),
    }),
  ),
});

const ITEM = z.object({
  meta: z.object({
    'concept-id': z.string(),
    'revision-id': z.number().catch(0),
    'revision-date': z.string().catch(''),
  }),
  umm: z.object({
    CollectionReference: maybe(z.object({ Version: z.string() })),
    RelatedUrls: many(z.object({ URL: z.string().catch(''), Type: z.string().catch('') })),
    DataGranule: maybe(
      z.object({
        Identifiers: many(z.object({ Identifier: z.string(), IdentifierType: z.string() })),
        ArchiveAndDistributionInformation: many(FILE),
      }),
    ),
    TemporalExtent: maybe(
      z.object({
        RangeDateTime: z.object({ BeginningDateTime: z.string(), EndingDateTime: z.string() }),
      }),
    ),
    SpatialExtent: maybe(z.object({ HorizontalSpatialDomain: z.object({ Geometry: GEOMETRY }) })),
  }),
});

const HEX_DIGITS = { md5: 32, sha1: 40, sha256: 64, sha384: 96, sha512: 128 } as const;

/** A checksum that can be verified. Others, such as Adler-32, count as none. */
export function checksumOf(algorithmName: string, value: string): Checksum | undefined {
  const hex = value.trim().toLowerCase();
  const plain = algorithmName.toLowerCase().replace('-', '');
  const algorithm = (Object.keys(HEX_DIGITS) as Checksum['algorithm'][]).find(
    (name) =>
      HEX_DIGITS[name] === hex.length &&
      (name === plain || (plain === 'sha2' && name.length === 6)),
  );
  return algorithm && /^[0-9a-f]+$/.test(hex) ? { algorithm, hex } : undefined;
}

const lastPart = (url: string) => url.replace(/[?#].*/, '').replace(/.*\//, '');

function listingOf({ meta, umm }: z.infer<typeof ITEM>): Listing {
  const links = (type: string) =>
    umm.RelatedUrls.filter(({ Type }) => Type === type).map(({ URL: url }) => url);
  const name =
    umm.DataGranule?.Identifiers.find(
      ({ IdentifierType }) => IdentifierType === 'ProducerGranuleId',
    )?.Identifier ?? lastPart(links('GET DATA').at(0) ?? meta['concept-id']);
  // Side files have links and entries of their own.
  const link = (type: string) =>
    links(type).find((url) => lastPart(url) === name) ?? links(type).at(0);
  const files = umm.DataGranule?.ArchiveAndDistributionInformation ?? [];
  const file =
    files.find(({ Name }) => Name === name) ?? (files.length === 1 ? files[0] : undefined);
  const unit = 1024 ** (1 + ['KB', 'MB', 'GB', 'TB'].indexOf(file?.SizeUnit ?? 'MB'));
  const range = umm.TemporalExtent?.RangeDateTime;
  const [startMs, endMs] = [range?.BeginningDateTime, range?.EndingDateTime].map((text = '') =>
    Date.parse(text),
  );
  const polygons = umm.SpatialExtent?.HorizontalSpatialDomain.Geometry.GPolygons ?? [];
  return {
    name,
    url: link('GET DATA'),
    s3Url: link('GET DATA VIA DIRECT ACCESS'),
    size: file?.SizeInBytes ?? Math.round((file?.Size ?? 0) * unit),
    exactSizes: file?.SizeInBytes ? [file.SizeInBytes] : [],
    checksum: file?.Checksum && checksumOf(file.Checksum.Algorithm, file.Checksum.Value),
    conceptId: meta['concept-id'],
    revisionId: meta['revision-id'],
    revisionDate: meta['revision-date'],
    version: umm.CollectionReference?.Version.replace(/^R/, '') ?? '',
    time: endMs >= startMs ? { startMs, endMs } : undefined,
    outline:
      polygons.length === 1
        ? polygons[0].Boundary.Points.map(({ Latitude: lat, Longitude: lon }) => ({ lat, lon }))
        : undefined,
  };
}

/** A page of a search. Nothing, if the text is not one. */
export function parsePage(text: string): { hits: number; listings: Listing[] } | undefined {
  try {
    const { hits, items } = z
      .object({ hits: z.number(), items: z.array(ITEM) })
      .parse(JSON.parse(text));
    return { hits, listings: items.map(listingOf) };
  } catch {
    return undefined;
  }
}

const ascending = (a: string, b: string) => a.localeCompare(b, 'en', { numeric: true });

/** One listing for each name: the newest version and revision. Twins are known to disagree on the size, so it takes theirs too. */
export function newestOfEach(listings: readonly Listing[]): Listing[] {
  const oldestFirst = listings.toSorted(
    (a, b) =>
      ascending(a.version, b.version) ||
      ascending(a.revisionDate, b.revisionDate) ||
      a.revisionId - b.revisionId ||
      ascending(a.conceptId, b.conceptId),
  );
  const newest = new Map<string, Listing>();
  for (const listing of oldestFirst) {
    const twin = newest.get(listing.name);
    const sizes =
      twin?.version === listing.version && listing.exactSizes.length > 0 ? twin.exactSizes : [];
    newest.set(listing.name, {
      ...listing,
      exactSizes: [...new Set([...listing.exactSizes, ...sizes])],
    });
  }
  return [...newest.values()];
}

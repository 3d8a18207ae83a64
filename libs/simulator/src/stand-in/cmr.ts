// CMR's granule search, laid out like its recorded answers for OB_CLOUD.
import { footprintWithin } from '@nearblue/satellite/granules';
import type { Holding } from './holdings';
import { reply, replyJson, type Exchange, type World } from './world';

export const BUCKET = 'ob-cumulus-prod-public';
const GLOBE = {
  WestBoundingCoordinate: -180,
  SouthBoundingCoordinate: -90,
  EastBoundingCoordinate: 180,
  NorthBoundingCoordinate: 90,
};
const PARAMETERS = ['short_name', 'version', 'temporal', 'bounding_box', 'page_size', 'sort_key'];

function recordOf(holding: Holding, { origins }: World): object {
  const { name, collection, version, corners, md5 } = holding;
  const id = `${collection}_${name}_${version}`;
  const Points =
    corners && [...corners, corners[0]].map(([Longitude, Latitude]) => ({ Longitude, Latitude }));
  const file = encodeURIComponent(name);
  return {
    meta: {
      'concept-type': 'granule',
      'concept-id': `G${holding.number}-STAND_IN`,
      'revision-id': holding.revision,
      'native-id': id,
      'provider-id': 'STAND_IN',
      'revision-date': holding.revisedAt,
    },
    umm: {
      TemporalExtent: {
        RangeDateTime: {
          BeginningDateTime: new Date(holding.startMs).toISOString(),
          EndingDateTime: new Date(holding.endMs).toISOString(),
        },
      },
      GranuleUR: id,
      SpatialExtent: {
        HorizontalSpatialDomain: {
          Geometry: Points
            ? { GPolygons: [{ Boundary: { Points } }] }
            : { BoundingRectangles: [GLOBE] },
        },
      },
      CollectionReference: { ShortName: collection, Version: version },
      RelatedUrls: [
        { URL: `${origins.obpg}/browse_images/${file}.png`, Type: 'GET RELATED VISUALIZATION' },
        { URL: holding.url ?? `${origins.data}/${BUCKET}/${file}`, Type: 'GET DATA' },
        { URL: `s3://${BUCKET}/${name}`, Type: 'GET DATA VIA DIRECT ACCESS' },
        { URL: `${origins.data}/s3credentials`, Type: 'VIEW RELATED INFORMATION' },
      ],
      DataGranule: {
        Identifiers: [{ Identifier: name, IdentifierType: 'ProducerGranuleId' }],
        ArchiveAndDistributionInformation: [
          {
            Name: name,
            SizeInBytes: holding.size,
            Checksum: md5 && { Value: md5, Algorithm: 'MD5' },
          },
        ],
        DayNightFlag: 'Day',
      },
    },
  };
}

function touchesBox({ corners }: Holding, box: string | null): boolean {
  const footprint = corners && footprintWithin([...corners, corners[0]].map(([lon]) => lon));
  if (!box || !footprint) return true;
  const [west, south, east, north] = box.split(',').map(Number);
  const lats = corners.map(([, lat]) => lat);
  if (footprint.pole) lats.push(90 * Math.sign(lats[0]));
  const right = east < west ? east + 360 : east;
  return (
    Math.min(...lats) <= north &&
    Math.max(...lats) >= south &&
    [-360, 0, 360].some((turn) => footprint.west + turn <= right && west <= footprint.east + turn)
  );
}

function matches(query: URLSearchParams, world: World): Holding[] {
  const [from, to] = query.get('temporal')?.split(',').map(Date.parse) ?? [-Infinity, Infinity];
  return world.holdings
    .filter(
      ({ collection, version }) =>
        collection === query.get('short_name') && version === (query.get('version') ?? version),
    )
    .filter(
      (holding) =>
        holding.endMs >= from &&
        holding.startMs <= to &&
        touchesBox(holding, query.get('bounding_box')),
    )
    .flatMap((holding) => {
      if (!world.strikes('listed-twice', holding.name)) return holding;
      return [
        holding,
        {
          ...holding,
          number: holding.number + 1e10,
          revision: holding.revision + 1,
          size: holding.size + 512,
        },
      ];
    })
    .sort(
      (a, b) =>
        (query.get('sort_key') === '-start_date' ? -1 : 1) *
        (a.startMs - b.startMs || a.number - b.number),
    );
}

const placeOf = ({ startMs, number }: Holding) => JSON.stringify(['stand_in', startMs, number]);

export function serveCmr(exchange: Exchange): void {
  const { world, url, request } = exchange;
  const query = url.searchParams;
  const collection = query.get('short_name');
  const pageSize = Number(query.get('page_size') ?? 10);
  if (url.pathname !== '/search/granules.umm_json') {
    reply(exchange, 404);
    return;
  }
  if (
    !collection ||
    pageSize > 2000 ||
    [...query.keys()].some((name) => !PARAMETERS.includes(name))
  ) {
    replyJson(exchange, 400, {
      errors: ['The query names no collection, or has a parameter that is not recognized.'],
    });
    return;
  }
  const throttled = world.strikes('cmr-429', collection);
  if (throttled) {
    replyJson(
      exchange,
      429,
      { errors: ['Rate exceeded'] },
      { 'retry-after': throttled.retryAfter },
    );
    return;
  }
  if (world.strikes('cmr-503', collection)) {
    reply(exchange, 503);
    return;
  }

  const all = matches(query, world);
  const start =
    all.findIndex((holding) => placeOf(holding) === request.headers['cmr-search-after']) + 1;
  const whole = all.slice(start, start + Math.min(pageSize, world.pageSize));
  const partial =
    whole.length > 1
      ? (['cmr-time-out', 'cmr-timed-out', 'cmr-short'] as const).find((fault) =>
          world.strikes(fault, collection),
        )
      : undefined;
  const page = partial ? whole.slice(0, Math.floor(whole.length / 2)) : whole;
  const timedOut = partial !== undefined && partial !== 'cmr-short';
  // A search that times out counts only what it reached, so nothing but the header gives it away.
  const hits = timedOut ? start + page.length : all.length;
  replyJson(
    exchange,
    200,
    { hits, took: 1, items: page.map((holding) => recordOf(holding, world)) },
    {
      'content-type': 'application/vnd.nasa.cmr.umm_results+json;version=1.6.6; charset=utf-8',
      'cmr-hits': hits,
      'cmr-took': 1,
      ...(page.length > 0 && !partial && { 'cmr-search-after': placeOf(page[page.length - 1]) }),
      ...(timedOut && { [partial]: 'true' }),
    },
  );
}

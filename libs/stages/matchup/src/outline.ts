import type { Pass } from '@nearblue/download';
import { geoArea, geoContains, geoDistance, geoInterpolate } from 'd3-geo';
import type { Polygon } from 'geojson';
import type { Place } from './outcome';

/** An outline joins a swath's corners, and its edges bulge past that by some 15 km. This is 100 km. */
const SLACK_RADIANS = 0.0157;
/** Corners say too little of a longer swath. */
const LONGEST_OUTLINED_MS = 600_000;

/** Whether a pass's outline in the catalogue leaves room for a place in it. */
export function withinOutline({ outline = [], startMs, endMs }: Pass): (place: Place) => boolean {
  if (outline.length < 3 || endMs - startMs > LONGEST_OUTLINED_MS) return () => true;
  const ring = [...outline, outline[0]].map(({ lat, lon }): [number, number] => [lon, lat]);
  const polygon: Polygon = { type: 'Polygon', coordinates: [ring] };
  // Wound the other way, it would be all of the globe but the swath.
  if (geoArea(polygon) > 2 * Math.PI) ring.reverse();
  const edge = ring.slice(1).flatMap((to, i) => {
    const steps = Math.ceil(geoDistance(ring[i], to) / SLACK_RADIANS);
    const along = geoInterpolate(ring[i], to);
    return Array.from({ length: steps }, (_, step) => along(step / steps));
  });
  const radius = Math.max(...edge.map((point) => geoDistance(ring[0], point))) + SLACK_RADIANS;
  return ({ lat, lon }) =>
    geoDistance(ring[0], [lon, lat]) <= radius &&
    (geoContains(polygon, [lon, lat]) ||
      edge.some((point) => geoDistance(point, [lon, lat]) < SLACK_RADIANS));
}

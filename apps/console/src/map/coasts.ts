// Natural Earth's land below the data and its coasts above, finer as the map is zoomed in.
import type { Position } from 'geojson';
import Feature from 'ol/Feature';
import { LineString, Polygon } from 'ol/geom';
import { fromExtent } from 'ol/geom/Polygon';
import VectorLayer from 'ol/layer/Vector';
import type OlMap from 'ol/Map';
import VectorSource from 'ol/source/Vector';
import { Fill, Stroke, Style } from 'ol/style';
import { feature } from 'topojson-client';
import type { GeometryCollection, Topology } from 'topojson-specification';
import fine from 'world-atlas/land-10m.json?url';
import coarse from 'world-atlas/land-110m.json?url';
import medium from 'world-atlas/land-50m.json?url';

/** In short pieces, so that only those in view are drawn. */
const POINTS_A_PIECE = 500;

const fileFor = (degPerPixel: number) =>
  degPerPixel > 0.15 ? coarse : degPerPixel > 0.02 ? medium : fine;

/** The rings are on a sphere. On a plane, one must run on past the date line and not jump back. */
function unwound(ring: Position[]): Position[] {
  let last = ring[0][0];
  return ring.map(([lon, lat]) => [(last = lon + 360 * Math.round((last - lon) / 360)), lat]);
}

/** Antarctica's ring ends a whole turn from its start, and is closed along the pole. */
function closed(ring: Position[]): Position[] {
  const [[start], [end]] = [ring[0], ring[ring.length - 1]];
  return Math.abs(end - start) < 180 ? ring : [...ring, [end, -90], [start, -90], ring[0]];
}

async function load(url: string) {
  const world = (await (await fetch(url)).json()) as Topology<{ land: GeometryCollection }>;
  const polygons = feature(world, world.objects.land)
    .features.flatMap(({ geometry }) =>
      geometry.type === 'MultiPolygon' ? geometry.coordinates : [],
    )
    // A ring round the pole itself is no coast.
    .map((rings) => rings.filter((ring) => ring.some(([, lat]) => lat > -89)).map(unwound))
    .filter((rings) => rings.length > 0);
  const pieces = polygons
    .flat()
    .flatMap((ring) =>
      Array.from({ length: Math.ceil((ring.length - 1) / POINTS_A_PIECE) }, (_, i) =>
        ring.slice(i * POINTS_A_PIECE, (i + 1) * POINTS_A_PIECE + 1),
      ),
    );
  return [
    polygons.map((rings) => new Feature(new Polygon(rings.map(closed)))),
    pieces.map((piece) => new Feature(new LineString(piece))),
  ].map((features) => new VectorSource<Feature>({ features }));
}

const loaded = new Map<string, ReturnType<typeof load>>();

/** Gives a function that takes the colours from the style sheet again. */
export function addCoasts(map: OlMap): () => void {
  const [land, coast] = [0, 2].map((zIndex) => new VectorLayer({ zIndex }));
  const features = [-900, 90].map((lat) => new Feature(fromExtent([-900, lat, 900, lat + 810])));
  const beyondPoles = new VectorLayer({ source: new VectorSource({ features, wrapX: false }) });
  for (const layer of [beyondPoles, land, coast]) map.addLayer(layer);
  const wanted = () => fileFor(map.getView().getResolution() ?? 1);
  map.on('moveend', () => {
    const url = wanted();
    const sources = loaded.get(url) ?? load(url);
    loaded.set(url, sources);
    sources.then(
      ([areas, lines]) => {
        if (url !== wanted()) return;
        land.setSource(areas);
        coast.setSource(lines);
      },
      // The coasts at hand stay, and the next move tries again.
      () => loaded.delete(url),
    );
  });
  return () => {
    const style = getComputedStyle(map.getViewport() ?? document.body);
    const [color, width] = [style.getPropertyValue('--coast'), parseFloat(style.fontSize) / 18];
    const filled = (name: string) =>
      new Style({ fill: new Fill({ color: style.getPropertyValue(name) }) });
    beyondPoles.setStyle(filled('--ground'));
    land.setStyle(filled('--land'));
    coast.setStyle(new Style({ stroke: new Stroke({ color, width }) }));
  };
}

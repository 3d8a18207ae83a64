// The pinned cell or the region on the map, and the drawing of a region.
import Feature from 'ol/Feature';
import { Point, Polygon } from 'ol/geom';
import { fromExtent } from 'ol/geom/Polygon';
import Draw from 'ol/interaction/Draw';
import VectorLayer from 'ol/layer/Vector';
import type OlMap from 'ol/Map';
import VectorSource from 'ol/source/Vector';
import { Circle, Stroke, Style } from 'ol/style';

const PIN_RADIUS = 7;

const STYLE = [
  new Stroke({ color: '#101b2d', width: 4 }),
  new Stroke({ color: '#fff', width: 2 }),
].map((stroke) => new Style({ stroke, image: new Circle({ radius: PIN_RADIUS, stroke }) }));

export function addOutlines(map: OlMap) {
  const [pins, regions] = [new VectorSource(), new VectorSource()];
  for (const source of [pins, regions])
    map.addLayer(new VectorLayer({ source, style: STYLE, zIndex: 4 }));
  return {
    /** Outlines the cell, or rings it where it is too small to see. */
    pin(spot: number[] | undefined, stepDeg: number) {
      pins.clear();
      if (!spot) return;
      const [lat, lon, half] = [spot[0], spot[1] > 180 ? spot[1] - 360 : spot[1], stepDeg / 2];
      const cell = new Feature(fromExtent([lon - half, lat - half, lon + half, lat + half]));
      const ring = new Feature(new Point([lon, lat]));
      for (const mark of [cell, ring])
        mark.setStyle((_, degPerPixel) =>
          half / degPerPixel > PIN_RADIUS === (mark === cell) ? STYLE : undefined,
        );
      pins.addFeatures([cell, ring]);
    },
    outline(corners: number[][] | undefined) {
      regions.clear();
      const ring = corners && [...corners, corners[0]].map((corner) => corner.toReversed());
      if (ring) regions.addFeature(new Feature(new Polygon([ring])));
    },
    /** Each click is a corner, as a latitude and a longitude. The result stops the drawing. */
    draw(onDrawn: (corners: number[][]) => void) {
      const drawing = new Draw({ type: 'Polygon', style: STYLE, stopClick: true });
      drawing.on('drawend', ({ feature }) => {
        const [ring] = (feature.getGeometry() as Polygon).getCoordinates();
        onDrawn(ring.slice(0, -1).map((corner) => corner.toReversed()));
      });
      map.addInteraction(drawing);
      return () => void map.removeInteraction(drawing);
    },
  };
}

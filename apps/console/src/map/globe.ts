// The OpenLayers map, apart from React.
import type { MapData } from '@nearblue/jobs/api';
import { getCenter, getHeight, getWidth } from 'ol/extent';
import { defaults } from 'ol/interaction/defaults';
import type BaseLayer from 'ol/layer/Base';
import OlMap from 'ol/Map';
import View from 'ol/View';
import { inAddress, numbersIn } from './address';
import { addCoasts } from './coasts';
import { extentOf } from './data-layer';
import { createGraticule } from './graticule';
import { addOutlines } from './outline';

/** A 4 km cell is then 96 pixels wide. */
const LEAST_DEG_PER_PIXEL = 1 / 24 / 96;

export function createGlobe(target: HTMLElement) {
  const view = new View({
    ...{ projection: 'EPSG:4326', center: [0, 0], resolution: 1, enableRotation: false },
    ...{ extent: [-180, -90, 360, 90], constrainOnlyCenter: true, multiWorld: true },
    ...{ minResolution: LEAST_DEG_PER_PIXEL, maxResolution: 1.5 },
  });
  const interactions = defaults({ altShiftDragRotate: false, pinchRotate: false });
  const map = new OlMap({ target, view, interactions, controls: [], maxTilesLoading: 6 });
  const graticule = createGraticule();
  map.addLayer(graticule);
  const size = () => [target.clientWidth || 1, target.clientHeight || 1];
  let layers: BaseLayer[] = [];
  // The last picture stays until the next is whole, so that the slider does not flicker.
  map.on('rendercomplete', () => {
    for (const old of layers.splice(0, layers.length - 1)) {
      map.removeLayer(old);
      for (const layer of old.getLayersArray()) layer.dispose();
    }
  });
  return {
    map,
    restyle: addCoasts(map),
    centre: () => (view.getCenter() ?? [0, 0]).toReversed(),
    /** The centre's latitude and longitude, and the degrees from side to side. */
    at(): string {
      const [lon, lat] = view.getCenter() ?? [0, 0];
      return inAddress(lat, lon, size()[0] * (view.getResolution() ?? 1));
    },
    /** With no `at`, to the whole of a product. */
    goTo(product: MapData, at?: string) {
      const [extent, [width, height]] = [extentOf(product), size()];
      const margin = getWidth(extent) < 359 ? 1.1 : 1;
      const whole = margin * Math.max(getWidth(extent), (getHeight(extent) * width) / height);
      const [lat, lon, span] = numbersIn(at, 3) ?? [...getCenter(extent).toReversed(), whole];
      view.setResolution((span > 0 ? span : whole) / width);
      view.setCenter([lon, lat]);
    },
    zoom: (by: number) => view.animate({ zoom: (view.getZoom() ?? 0) + by, duration: 200 }),
    show(layer?: BaseLayer) {
      if (layer) map.addLayer(layer);
      else for (const old of layers) map.removeLayer(old);
      layers = layer ? [...layers, layer] : [];
    },
    showGraticule: (on: boolean) => graticule.setVisible(on),
    ...addOutlines(map),
  };
}

export type Globe = ReturnType<typeof createGlobe>;

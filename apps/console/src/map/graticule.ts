import Graticule from 'ol/layer/Graticule';
import { Fill, Stroke, Text } from 'ol/style';

const degrees = (signs: string) => (value: number) => {
  const within = Number((value - 360 * Math.round(value / 360)).toFixed(3));
  const size = Math.abs(within);
  return `${size}°${size % 180 === 0 ? '' : signs[within < 0 ? 0 : 1]}`;
};

/** Dark with a pale edge, so that it can be read on any colour. */
const label = (placing: ConstructorParameters<typeof Text>[0]) =>
  new Text({
    font: '12px sans-serif',
    fill: new Fill({ color: '#101b2d' }),
    stroke: new Stroke({ color: '#fff', width: 3 }),
    ...placing,
  });

export const createGraticule = () =>
  new Graticule({
    ...{ zIndex: 3, showLabels: true, targetSize: 130, className: 'map-graticule' },
    intervals: [90, 30, 20, 10, 5, 2, 1, 0.5, 0.25, 0.1, 0.05],
    strokeStyle: new Stroke({ color: 'rgb(133 146 166 / 0.6)', width: 1 }),
    ...{ latLabelFormatter: degrees('SN'), lonLabelFormatter: degrees('WE'), latLabelPosition: 0 },
    latLabelStyle: label({ textAlign: 'left', offsetX: 4 }),
    lonLabelStyle: label({ textBaseline: 'bottom', offsetY: -2 }),
  });

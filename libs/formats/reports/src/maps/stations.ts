import { boxAround } from '@nearblue/core/grid';
import { drawMap, MAP_FRAME, text, viewAround, type Heading } from './frame';

export interface Marker {
  lat: number;
  lon: number;
  used: boolean;
}

const LEAST_HEIGHT_DEG = 3;
const STYLES = {
  used: 'fill="#0b62c4" stroke="#fff"',
  other: 'fill="none" stroke="#d9631e" stroke-width="2"',
};

/** A PNG of where some stations are. There must be at least one. */
export function drawStations(markers: readonly Marker[], heading: Heading): Promise<Uint8Array> {
  const view = viewAround(boxAround(markers), LEAST_HEIGHT_DEG, 1.3);
  const [west, south, , north] = view;
  const perDegree = MAP_FRAME.height / (north - south);
  const dot = (x: number, y: number, style: string) =>
    `<circle cx="${Math.round(x)}" cy="${Math.round(y)}" r="6" ${style}/>`;
  const dots = (used: boolean) =>
    new Set(
      markers
        .filter((marker) => marker.used === used)
        .map(({ lat, lon }) =>
          dot(
            ((lon - west + 720) % 360) * perDegree,
            (north - lat) * perDegree,
            used ? STYLES.used : STYLES.other,
          ),
        ),
    );
  const key = (x: number, style: string, words: string) =>
    dot(x, 868, style) + text(x + 14, 875, words, 20, 'fill="#333"');
  return drawMap(view, heading, {
    marks: [...dots(false), ...dots(true)].join(''),
    legend: key(600, STYLES.used, 'in the statistics') + key(840, STYLES.other, 'left out'),
  });
}

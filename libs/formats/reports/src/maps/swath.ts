// A swath's pixels, each painted where it lies.
import { boxAround, type Bbox } from '@nearblue/core/grid';
import { MAP_FRAME, viewAround } from './frame';
import { drawValues, type Caption } from './quicklook';

export interface SwathPicture {
  /** In a scan line. The arrays hold whole lines. */
  pixels: number;
  lat: Float32Array;
  lon: Float32Array;
  values: Float32Array;
}

const LEAST_HEIGHT_DEG = 0.5;
/** A neighbour further off than this lies across a pole, or has a wrong position. */
const LARGEST_PIXEL_DEG = 1;
const GLOBE: Bbox = [-180, -90, 180, 90];
const SAMPLES = 20_000;

const turned = (degrees: number) => degrees - 360 * Math.round(degrees / 360);

/** A PNG of the pixels that have a value. Where pixels overlap in it, it shows their mean. */
export function drawSwath({ pixels, lat, lon, values }: SwathPicture, caption: Caption) {
  const [placed, drawn] = [[], []] as number[][];
  for (let i = 0; i < lat.length; i++)
    if (!Number.isNaN(lat[i] + lon[i])) (Number.isNaN(values[i]) ? placed : drawn).push(i);
  const framed = drawn.length > 0 ? drawn : placed;
  const step = Math.ceil(framed.length / SAMPLES);
  const places = framed.filter((_, n) => n % step === 0).map((i) => ({ lat: lat[i], lon: lon[i] }));
  const bounds = viewAround(places.length > 0 ? boxAround(places) : GLOBE, LEAST_HEIGHT_DEG, 1.1);
  const [[west, south, east, north], { width, height }] = [bounds, MAP_FRAME];
  const [perDegree, middle] = [height / (north - south), (west + east) / 2];
  const [totals, counts] = [0, 1].map(() => new Float32Array(width * height));
  const stepTo = (degrees: Float32Array, i: number, other: number) => {
    const step = Math.abs(turned(degrees[other] - degrees[i]));
    return step < LARGEST_PIXEL_DEG ? step : 0;
  };
  for (const i of drawn) {
    const beside = i % pixels > 0 ? i - 1 : i + 1;
    const above = i >= pixels ? i - pixels : i + pixels;
    const halfWidth = (perDegree * (stepTo(lon, i, beside) + stepTo(lon, i, above))) / 2;
    const halfHeight = (perDegree * (stepTo(lat, i, beside) + stepTo(lat, i, above))) / 2;
    const x = width / 2 + perDegree * turned(lon[i] - middle);
    const y = perDegree * (north - lat[i]);
    const right = Math.min(width - 1, x + halfWidth);
    const bottom = Math.min(height - 1, y + halfHeight);
    for (let row = Math.max(0, Math.floor(y - halfHeight)); row <= bottom; row++)
      for (let column = Math.max(0, Math.floor(x - halfWidth)); column <= right; column++) {
        totals[row * width + column] += values[i];
        counts[row * width + column]++;
      }
  }
  const means = totals.map((total, i) => total / counts[i]);
  return drawValues(bounds, { width, zoom: 1, values: means }, caption);
}

import type { Bbox } from '@nearblue/core/grid';
import { memo } from '@nearblue/core/memo';
import { outlinesAt, type Outline } from './outlines';
import { renderSvg } from './svg';

/** Paths are in whole tenths of a pixel. */
const STEPS_PER_PIXEL = 10;
/** So many steps beyond the picture, a line cannot show in it. */
const MARGIN = 40;
const TURNS_DEG = [-720, -360, 0, 360, 720];

interface View {
  bounds: Bbox;
  perDegree: number;
  width: number;
  height: number;
}

/** A bit for each edge that a point lies beyond. */
const sidesOf = ({ width, height }: View, x: number, y: number) =>
  (x < -MARGIN ? 1 : x > width + MARGIN ? 2 : 0) | (y < -MARGIN ? 4 : y > height + MARGIN ? 8 : 0);

/** A point is left out if it and its neighbours lie beyond one edge, which changes nothing in view. */
function trace(view: View, { points }: Outline, turnDeg: number): string {
  const [west, , , north] = view.bounds;
  const xAt = (i: number) => Math.round((points[i] + turnDeg - west) * view.perDegree);
  const yAt = (i: number) => Math.round((north - points[i + 1]) * view.perDegree);
  const kept: number[] = [];
  for (let i = 0, before = 0, here = sidesOf(view, xAt(0), yAt(0)); i < points.length; i += 2) {
    const after = i + 2 < points.length ? sidesOf(view, xAt(i + 2), yAt(i + 2)) : 0;
    if ((before & here & after) === 0) {
      kept.push(xAt(i), yAt(i));
      before = here;
    }
    here = after;
  }
  return kept.join(' ');
}

function pathOf(view: View, outline: Outline): string {
  const { bounds, winding } = outline;
  const [west, south, east, north] = view.bounds;
  const marginDeg = MARGIN / view.perDegree;
  if (bounds[3] < south - marginDeg || bounds[1] > north + marginDeg) return '';
  const copies = TURNS_DEG.filter(
    (turn) => bounds[2] + turn >= west - marginDeg && bounds[0] + turn <= east + marginDeg,
  ).map((turn) => trace(view, outline, turn));
  if (winding === 0) return copies.map((copy) => `M${copy}Z`).join('');
  // Antarctica's copies are one shore, which is closed below the picture.
  const corners = [-MARGIN, view.width + MARGIN].map((x) => `${x} ${view.height + MARGIN}`);
  const shore = [corners[0], ...copies, corners[1]];
  return `M${(winding > 0 ? shore : shore.reverse()).join(' ')}Z`;
}

function drawCoasts(bounds: Bbox, width: number, height: number): Promise<Uint8Array> {
  const spanDeg = bounds[2] - bounds[0];
  const size = { width: STEPS_PER_PIXEL * width, height: STEPS_PER_PIXEL * height };
  const view = { bounds, perDegree: size.width / spanDeg, ...size };
  const path = outlinesAt(spanDeg > 40 ? '50m' : '10m')
    .map((outline) => pathOf(view, outline))
    .join('');
  const style = `fill="#f00" fill-rule="evenodd" stroke="#0f0" stroke-width="${0.6 * STEPS_PER_PIXEL}"`;
  return renderSvg(
    width,
    height,
    `<path d="${path}" transform="scale(${1 / STEPS_PER_PIXEL})" ${style}/>`,
  );
}

// The products of a period mostly have one view.
const drawn = memo<Uint8Array>({ most: 2 });

/** RGBA pixels of a box. Green is the share of each that is coastline, and red the share that is bare land. */
export const coastsIn = (bounds: Bbox, width: number, height: number) =>
  drawn(String([...bounds, width, height]), () => drawCoasts(bounds, width, height));

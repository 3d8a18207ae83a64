// Which published product an address comes nearest to.
import type { MapPlace } from '@nearblue/jobs/api';
import { PLACE, type Address } from './address';

type Test = (place: MapPlace) => boolean;

/** What makes a good first view, the most important first. */
const goodViews = (products: readonly string[]): Test[] => [
  ({ grid }) => !grid.endsWith('_simulated'),
  ({ grid }) => !/\d[WE]_/.test(grid),
  ...products.map<Test>(
    (name) =>
      ({ product }) =>
        product === name,
  ),
  ({ period }) => /[A-Z]$/.test(period),
];

/** Keeps as much of `wanted` as there is a product for, and then takes the latest. */
export function nearestPlace(
  places: MapPlace[],
  wanted: Address,
  preferred: readonly string[] = [],
): MapPlace | undefined {
  const asked = PLACE.map<Test>((part) => (place) => place[part] === wanted[part]);
  return [...asked, ...goodViews(preferred)]
    .reduce((left, test) => (left.some(test) ? left.filter(test) : left), places)
    .at(-1);
}

/** The choices for one part of a place, given the parts before it. Periods stay in time order. */
export function choicesOf(places: MapPlace[], place: MapPlace, part: keyof MapPlace): string[] {
  const before = PLACE.slice(0, PLACE.indexOf(part));
  const alike = places.filter((one) => before.every((name) => one[name] === place[name]));
  const choices = [...new Set(alike.map((one) => one[part]))];
  return part === 'period' ? choices : choices.sort();
}

/** The place that an address names outright, which need not wait for the list. */
export function placeIn({ product, sensor, grid, period }: Address): MapPlace | undefined {
  return product && sensor && grid && period ? { product, sensor, grid, period } : undefined;
}

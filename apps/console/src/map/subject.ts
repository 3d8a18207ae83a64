// What is drawn: one variable of one version, or its difference from another.
import type { MapData, MapLayer } from '@nearblue/jobs/api';
import { bandOf } from './bands';

export interface Side {
  product: MapData;
  layer: MapLayer;
}

export interface Subject extends Side {
  other?: Side;
  percent: boolean;
  /** Its values are changes, of either sign. */
  isChange: boolean;
  flagged?: 'mark' | 'hide';
}

export const flaggedIn = ({ flags }: MapLayer, asked?: string) =>
  (['mark', 'hide'] as const).find((one) => flags && one === asked);

export const difference = (value: number, other: number, percent: boolean) =>
  !percent ? value - other : other === 0 ? NaN : (100 * (value - other)) / Math.abs(other);

export const unitsOf = ({ layer, other, percent }: Subject) =>
  other && percent ? '%' : layer.units;

export const noValueIn = ({ other, flagged }: Subject) =>
  `No cell ${other ? 'has a value in both' : 'of this map has a value'}${flagged === 'hide' ? ' and no flag' : ''}.`;

/** What tells one side from the other. */
export const nameOf = ({ product }: Side, { product: other }: Side) =>
  product.sensor !== other.sensor ? product.sensor : (product.role ?? product.key.slice(0, 8));

/** The other's variables that are the same quantity, since sensors' bands differ. */
export const counterparts = (layer: MapLayer, other: MapData) =>
  other.variables.filter(
    ({ name }) =>
      name === layer.name || bandOf(name)?.family === (bandOf(layer.name)?.family ?? false),
  );

/** The other side of a difference, or why there can be none. */
export function otherSide(own: Side, product: MapData, variable?: string): Side | string {
  if (own.layer.meanings)
    return `${own.layer.name} holds classes, which have no difference. Choose another variable.`;
  const choices = counterparts(own.layer, product);
  const layer =
    choices.find(({ name }) => name === variable) ??
    choices.find(({ name }) => name === own.layer.name);
  if (!layer)
    return `The other map has no ${own.layer.name}. Choose ${choices.length > 0 ? 'one of its bands, or ' : ''}another variable.`;
  if (layer.units !== own.layer.units)
    return `One is in ${own.layer.units ?? 'no units'} and the other in ${layer.units ?? 'no units'}.`;
  if (product.key === own.product.key && layer.name === own.layer.name)
    return 'Both are the same version. Choose another.';
  return { product, layer };
}

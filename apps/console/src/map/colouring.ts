// From a value to its colour.
import type { MapLayer } from '@nearblue/jobs/api';
import { scaleBetween, type ColourScale } from '@nearblue/reports/maps/scale';
import { numbersIn, type Address } from './address';
import type { Subject } from './subject';

/** Paul Tol's muted set, which colour-blind readers can tell apart. */
const CLASS_COLOURS =
  '#88ccee #cc6677 #117733 #882255 #ddcc77 #332288 #aa4499 #44aa99 #999933'.split(' ');

/** For flagged cells. Neither palette has it. */
export const MARK_COLOUR = '#ff2bd6';

export interface Colouring {
  /** Changes whenever the colours do. */
  id: string;
  palette: readonly string[];
  indexOf: (value: number) => number;
  /** One of the two. */
  scale?: ColourScale;
  classes?: string[];
}

/** The meaning of the fill value is left out, as such cells are not drawn. A cell takes its highest bit. */
function ofClasses({ meanings = [], bits, fill }: MapLayer): Colouring {
  const classes = [
    ...(bits ? [{ value: 0, meaning: 'good' }] : []),
    ...meanings.filter(({ value }) => value !== fill),
  ];
  return {
    id: 'classes',
    palette: classes.map((_, i) => CLASS_COLOURS[i % CLASS_COLOURS.length]),
    indexOf: (cell) => classes.findLastIndex(({ value }) => value <= cell),
    classes: classes.map(({ meaning }) => meaning),
  };
}

export function rangeIn({ range }: Address): number[] | undefined {
  const ends = numbersIn(range, 2);
  return ends && ends[0] < ends[1] ? ends : undefined;
}

/** `fitted` is the range of the data, which the address may overrule. */
export function colouringOf(subject: Subject, address: Address, fitted: number[]): Colouring {
  if (subject.layer.meanings) return ofClasses(subject.layer);
  const [low, high] = rangeIn(address) ?? fitted.map((end) => Number(end.toPrecision(3)));
  const log = address.scale ? address.scale === 'log' : subject.layer.log;
  const scale = scaleBetween(low, high, subject.isChange ? 'diverging' : log ? 'log' : 'linear');
  return {
    id: [scale.low, scale.high, scale.kind].join(),
    palette: scale.palette,
    indexOf: (value) => Math.round((scale.palette.length - 1) * scale.position(value)),
    scale,
  };
}

/** The address's parameters that keep a scale as it is. */
export const held = (scale?: ColourScale): Address =>
  scale
    ? {
        range: [scale.low, scale.high].join(),
        scale: scale.kind === 'diverging' ? undefined : scale.kind,
      }
    : {};

// Looks for the values that a file declares as data, and that nearblue does not take as such.
import { BadFileError } from '@nearblue/core/errors';
import { firstFrom, readField, slabsOf, type Field, type NetcdfFile } from '../netcdf';
import { isBand } from '@nearblue/sensors';
import { standardFlags } from './flags';
import { openSwath, type Swath } from './level2';
import { mappedPlanes } from './mapped';
import { clearPixels } from './pixels';
import { lacksScale, validityOfPlane, type Plane } from './planes';
import { rangeOf } from './valid-range';

interface UndeclaredFill {
  /** One such value, in physical units. */
  example: string;
  /** In a swath, whether they are all at pixels that the standard flags leave out. */
  onlyFlagged?: boolean;
}

/** By variable. A cube has one entry, such as `Rrs`. */
export type UndeclaredFills = Partial<Record<string, UndeclaredFill>>;

/** A file has a few fill values. Past this many, they are measurements on another scale. */
const MOST_FILLS = 8;
const VALUES_PER_SLAB = 4e6;

class ValueCounts {
  readonly values = new Set<number>();
  valid = 0;
  /** Invalid values that differ from the one before, so that a cloud of one fill counts once. */
  varied = 0;
  atClearPixel = false;
  private last = NaN;

  add(plane: Plane, field: Field, isClear: (index: number) => boolean): void {
    const { stored, fill, scale, offset } = field;
    const { least, greatest, otherFills } = validityOfPlane(plane, field);
    for (let i = 0; i < stored.length; i++) {
      const value = stored[i];
      if (!(value !== fill && value >= field.least && value <= field.greatest)) continue;
      if (value >= least && value <= greatest && !otherFills.includes(value)) {
        this.valid++;
        continue;
      }
      this.atClearPixel ||= isClear(i);
      if (value === this.last) continue;
      this.last = value;
      this.varied++;
      if (this.values.size <= MOST_FILLS) this.values.add(value * scale + offset);
    }
  }
}

/** Whether a value of a plane could be invalid without its file saying so. A cube's first band stands for all. */
export function mayHideFill(plane: Plane): boolean {
  try {
    return !plane.band && validityOfPlane(plane).stricter;
  } catch (error) {
    // It holds no numbers, which matters only if it is asked for.
    if (error instanceof BadFileError) return false;
    throw error;
  }
}

/** `clearByFlags` keeps a swath's clear pixels for its other variables. */
function countValues(
  plane: Plane,
  swath: Swath | undefined,
  clearByFlags: Map<string, Uint32Array>,
): ValueCounts {
  const counts = new ValueCounts();
  // A map's time steps may share their chunks, so they are all read together.
  const variable = swath ? plane.variable : (plane.variable.whole ?? plane.variable);
  let clear: Uint32Array | undefined;
  for (const region of slabsOf(variable, VALUES_PER_SLAB)) {
    const field = readField(variable, region);
    // Integers with no scale have an error of their own, when they are read.
    if (lacksScale(plane, field)) break;
    const [[top, left], [, width, depth = 1]] = [region.start, region.count];
    counts.add(plane, field, (index) => {
      if (!swath) return true;
      if (!clear) {
        const flags = standardFlags(plane.name);
        clear = clearByFlags.get(flags.join()) ?? clearPixels(swath, flags);
        clearByFlags.set(flags.join(), clear);
      }
      const at = Math.floor(index / depth);
      const pixel = (top + Math.floor(at / width)) * swath.pixels + left + (at % width);
      return clear[firstFrom(clear, pixel)] === pixel;
    });
  }
  return counts;
}

/** Reads each variable that may hide some. It refuses reflectance that is mostly impossible. */
export function findUndeclaredFill(
  file: NetcdfFile,
  { level }: { level: 'l2' | 'l3m' | 'l3b' },
): UndeclaredFills | undefined {
  if (level === 'l3b') return undefined;
  const swath = level === 'l2' ? openSwath(file) : undefined;
  const byVariable = new Map<string, ValueCounts>();
  const clearByFlags = new Map<string, Uint32Array>();
  for (const plane of [...(swath?.planes ?? mappedPlanes(file)).values()].filter(mayHideFill)) {
    const name = plane.band === undefined ? plane.name : plane.name.split('_')[0];
    try {
      byVariable.set(name, countValues(plane, swath, clearByFlags));
    } catch (error) {
      // Damage counts when the variable is binned, and not against the others.
      if (!(error instanceof BadFileError)) throw error;
    }
  }
  const found = [...byVariable]
    .filter(([, { values }]) => values.size > 0)
    .map(([name, { values, varied, valid, atClearPixel }]) => {
      const example = String(Number([...values][0].toPrecision(6)));
      if ((isBand(name) || name === 'Rrs') && values.size > MOST_FILLS && varied > valid) {
        const [least, greatest] = rangeOf(name).map((value) => value.toFixed(2));
        throw new BadFileError(
          `most of its ${name} is outside ${least} to ${greatest} sr-1, as is ${example}. Check its units, scale_factor and add_offset.`,
        );
      }
      return [name, { example, onlyFlagged: !atClearPixel }] as const;
    });
  return found.length > 0 ? Object.fromEntries(found) : undefined;
}

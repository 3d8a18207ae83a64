import { sampleTable } from '../optics';
import shipped from './aph-shapes.json' with { type: 'json' };
import type { Random } from './random';

/** The distribution of ln(aph / aph(440)) among spectra of like magnitude. */
export interface ShapeGroup {
  /** The group holds aph(440) up to this, in 1/m. */
  upperAph440: number;
  mean: number[];
  /** Principal components of the covariance, each scaled by its standard deviation. */
  components: number[][];
}

export interface ShapeModel {
  credit: string;
  firstNm: number;
  stepNm: number;
  groups: ShapeGroup[];
}

export const SHIPPED_SHAPES: ShapeModel = shipped;

/** Above the model's last wavelength, where measurements are mostly noise, absorption decays at this rate. */
const RED_TAIL_PER_NM = 0.08;

/** Fixes the wavelengths, then draws aph / aph(440) for an aph(440). With no `random`, the mean shape. */
export function shapeSampler(
  model: ShapeModel,
  wavelengthsNm: readonly number[],
): (aph440: number, random?: Random) => number[] {
  const lastNm = model.firstNm + model.stepNm * (model.groups[0].mean.length - 1);
  const resample = (table: number[]) =>
    wavelengthsNm.map((nm) => sampleTable(table, model, Math.min(nm, lastNm)));
  const groups = model.groups.map(({ upperAph440, mean, components }) => ({
    upperAph440,
    mean: resample(mean).map(
      (value, i) => value - RED_TAIL_PER_NM * Math.max(0, wavelengthsNm[i] - lastNm),
    ),
    components: components.map(resample),
  }));
  return (aph440, random) => {
    const group =
      groups.find(({ upperAph440 }) => aph440 <= upperAph440) ?? groups[groups.length - 1];
    const logShape = [...group.mean];
    for (const component of random ? group.components : []) {
      const score = random?.normal() ?? 0;
      for (let i = 0; i < logShape.length; i++) logShape[i] += score * component[i];
    }
    return logShape.map(Math.exp);
  };
}

// DQAAG's third network. Its inputs are bbp at the six bands, and may go on with adg and aph.
import { vectorised, type Scratch } from '@nearblue/science/kernels';
import { sideBySide, type Chain } from '@nearblue/models/learning';
import { CODINGS } from './encoding';
import { detritusFeature } from './formulas';

const putFeature = vectorised({ detritusFeature });

export function detritusFeatures(inputs: readonly Float32Array[], scratch: Scratch): Float32Array {
  const columns = inputs.map(({ length }) => scratch.floats(length));
  columns.forEach((column, i) => putFeature(column, inputs[i]));
  return sideBySide(columns, scratch);
}

export async function findDetritus(
  { card, networks }: Chain,
  inputs: readonly Float32Array[],
  adg: Float32Array,
  scratch: Scratch,
): Promise<Float32Array> {
  const outputs = await networks[2](detritusFeatures(inputs, scratch), adg.length);
  const ad = scratch.floats(adg.length);
  CODINGS[card.encoding].putDetritus(ad, outputs, adg);
  return ad;
}

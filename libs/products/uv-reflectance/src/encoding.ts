import { softLog } from '@nearblue/learning';
import { fastExp } from '@nearblue/optics';

/** How reflectance goes into a network and comes out. `blue` is the first input band. */
export interface Coding {
  feature: (Rrs: number) => number;
  toOutput: (Rrs: number, blue: number) => number;
  toRrs: (output: number, blue: number) => number;
  /** In words, for the ONNX file. */
  features: string;
  outputs: string;
}

export const CODINGS: Record<string, Coding> = {
  'log-ratio': {
    feature: softLog,
    toOutput: (Rrs, blue) => Math.log(Rrs / blue),
    toRrs: (output, blue) => blue * fastExp(output),
    features: 'asinh(Rrs / 2e-4)',
    outputs: 'ln(Rrs / Rrs of the first input band)',
  },
  linear: {
    feature: (Rrs) => 100 * Rrs,
    toOutput: (Rrs) => 100 * Rrs,
    toRrs: (output) => output / 100,
    features: '100 Rrs',
    outputs: '100 Rrs',
  },
};

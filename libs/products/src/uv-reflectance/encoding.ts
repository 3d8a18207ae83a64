import { vectorised, type Vectorised } from '@nearblue/science/kernels';
import { softLog } from '@nearblue/models/learning';
import { fromLogRatio, fromPercent } from './formulas';

/** How reflectance goes into a network and comes out. `blue` is the first input band. */
export interface Coding {
  feature: (Rrs: number) => number;
  toOutput: (Rrs: number, blue: number) => number;
  putRrs: Vectorised<[output: number, blue: number], number>;
  /** In words, for the ONNX file. */
  features: string;
  outputs: string;
}

export const CODINGS: Record<string, Coding> = {
  'log-ratio': {
    feature: softLog,
    toOutput: (Rrs, blue) => Math.log(Rrs / blue),
    putRrs: vectorised({ fromLogRatio }),
    features: 'asinh(Rrs / 2e-4)',
    outputs: 'ln(Rrs / Rrs of the first input band)',
  },
  linear: {
    feature: (Rrs) => 100 * Rrs,
    toOutput: (Rrs) => 100 * Rrs,
    putRrs: vectorised<[number, number], number>({ fromPercent }),
    features: '100 Rrs',
    outputs: '100 Rrs',
  },
};

// What a record's planner leaves in the store for its tasks.
import { PLANS, type PlanRef, type RecordSpec } from '@nearblue/jobs';
import { variableIn, type BlockInputs, type Cube } from '@nearblue/record';
import * as build from '@nearblue/record/build';

/** What the tasks of one block read. */
export interface BlockPlan extends Pick<BlockInputs, 'sums' | 'ancillary'> {
  spec: RecordSpec;
  reflectance?: Cube;
  passes: build.BlockWork[][];
}

export const planned = ({ plan }: Pick<PlanRef, 'plan'>, name: string) =>
  `${PLANS}/${plan}/${name}.json`;
export const isMerged = ({ version: { product, subject = '' } }: Cube) =>
  product === (variableIn(subject) ?? subject);

import type { ReprocessRequest } from '@nearblue/jobs';
import { availableEngine } from '@nearblue/models';
import { modelsBehind, wantedOf } from '@nearblue/products';
import type { Caller } from '../caller';

export const SLOW_ENGINE =
  'ONNX Runtime is not installed, so the networks run on TensorFlow.js, which is slower.';

export async function noticeSlowEngine(
  { say }: Caller,
  { subjects, settings }: ReprocessRequest,
): Promise<void> {
  const wanted = wantedOf(
    subjects.flatMap(({ products }) => products),
    settings,
  );
  const runsNetworks = modelsBehind(wanted).length > 0;
  if (runsNetworks && (await availableEngine()) !== 'onnxruntime') say(SLOW_ENGINE);
}

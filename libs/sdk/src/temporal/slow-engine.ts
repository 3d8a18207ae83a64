import type { ReprocessRequest } from '@nearblue/jobs';
import { availableEngine } from '@nearblue/models';
import { modelsBehind } from '@nearblue/products';
import { wantedOf } from '@nearblue/retrieval';
import type { Caller } from '../caller';

export const SLOW_ENGINE =
  'ONNX Runtime is not installed, so the networks run on TensorFlow.js, which is slower.';

export async function noticeSlowEngine(
  { say }: Caller,
  { subjects, settings }: ReprocessRequest,
): Promise<void> {
  const wanted = wantedOf(
    subjects.flatMap(({ products, fromRadiances }) => (fromRadiances ? [] : products)),
    settings,
  );
  const runsNetworks = modelsBehind(wanted).length > 0 || settings.radiances !== undefined;
  if (runsNetworks && (await availableEngine()) !== 'onnxruntime') say(SLOW_ENGINE);
}

import type { google } from '@temporalio/proto';

/** A protobuf timestamp or duration, or 0 for none. */
export const millisecondsOf = (time?: google.protobuf.ITimestamp | null) =>
  1000 * Number(time?.seconds ?? 0) + Math.floor((time?.nanos ?? 0) / 1e6);

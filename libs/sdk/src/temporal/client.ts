// Temporal's client is slow to load, so `cluster.ts` asks for it when it can be done beside other work.
import { Client, type Connection } from '@temporalio/client';
import {
  defaultFailureConverter,
  defaultPayloadConverter,
  type PayloadConverter,
} from '@temporalio/common';
import { claimPaths, findPaths } from './store-paths';

export { Connection } from '@temporalio/client';

/** A client whose payloads name the store where it is now. */
export async function openClient(
  options: { connection: Connection; namespace?: string },
  store: string,
  isEmbedded: boolean,
) {
  const paths = await (isEmbedded ? claimPaths : findPaths)(new Client(options), store);
  const payloadConverter: PayloadConverter = {
    toPayload: (value) => defaultPayloadConverter.toPayload(paths.toServer(value)),
    fromPayload: (payload) => paths.fromServer(defaultPayloadConverter.fromPayload(payload)),
  };
  const dataConverter = {
    payloadConverter,
    failureConverter: defaultFailureConverter,
    payloadCodecs: [],
  };
  return { client: new Client({ ...options, dataConverter }), paths };
}

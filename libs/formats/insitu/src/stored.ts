import { getByContent, putByContent, type Store } from '@nearblue/store';
import { decodeFrame, encodeFrame } from './arrow';
import type { Frame } from './frame';

/** Stores a frame in a folder under a hash of its contents, and gives its key. */
export const putFrame = (store: Store, folder: string, frame: Frame) =>
  putByContent(store, folder, 'arrow', encodeFrame(frame));

export const loadFrame = async (store: Store, key: string) =>
  decodeFrame(await getByContent(store, key));

import type { MapGrid } from '@nearblue/core/grid';
import type { AttributeValue } from '@nearblue/jobs';
import { isMap, type StoredArray } from '../index';

export interface Contents {
  grid: MapGrid;
  attributes: Partial<Record<string, AttributeValue>>;
  arrays: readonly StoredArray[];
}

export interface ExportFormat {
  /** As `--format` names it. */
  name: string;
  title: string;
  endings: readonly string[];
  /** Makes a file or a folder where there is none. */
  write(path: string, contents: Contents): Promise<void>;
  /** Whether `write` made all that is at a path. It may throw where something else did. */
  wrote(path: string): Promise<boolean>;
}

export const DEFLATE_LEVEL = 4;

/** Every value of a count, a flag or a coordinate is real, so only these maps have a fill value. */
export const hasNanFill = (array: StoredArray) => isMap(array) && array.type === 'float32';

export const bytesOf = ({ buffer, byteOffset, byteLength }: ArrayBufferView) =>
  new Uint8Array(buffer, byteOffset, byteLength);

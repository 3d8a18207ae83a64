import { asDenial, localFolderOf } from '@nearblue/store';
import type { Options } from './caller';
import { storeOf } from './options/values';

/** A system error, in plain words if it is a refusal to write to the operation's store. */
export const denialOf = (error: unknown, options: Options) =>
  asDenial(error, localFolderOf(storeOf(options)));

import { homedir } from 'node:os';
import { resolve } from 'node:path';
import { InputError } from '@nearblue/core/errors';
import { formatS3, isS3, parseS3 } from '@nearblue/store/s3-client';

/** A folder or an S3 address, in the one form that keys and workflow ids are made from. */
export function placeOf(flag: string, text: string): string {
  if (text.trim() === '') throw new InputError(`${flag} is empty. Give it a folder.`);
  if (isS3(text)) return formatS3(parseS3(text));
  const scheme = /^\w+:\/\//.exec(text)?.[0];
  if (scheme) {
    throw new InputError(
      `${flag} cannot be a ${scheme} address. Give a folder or s3://BUCKET/FOLDER${flag === '--source' ? ', or earthdata' : ''}.`,
    );
  }
  return resolve(text.replace(/^~(?=$|\/)/, homedir()));
}

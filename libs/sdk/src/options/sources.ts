// Where the granules, the atmosphere and the radiances come from.
import { existsSync } from 'node:fs';
import { InputError } from '@nearblue/core/errors';
import {
  EARTHDATA,
  type AncillarySettings,
  type RadianceSettings,
  type Settings,
} from '@nearblue/jobs';
import { isS3 } from '@nearblue/store/s3-client';
import { earthdataSettings, type EarthdataSettings } from '@nearblue/transfer/earthdata';
import type { Flags } from '../schemas';
import { assumedIn } from './atmosphere';
import { placeOf } from './places';

export function earthdataOf({ earthdata, directS3 }: Flags): EarthdataSettings {
  return { ...earthdataSettings(earthdata, process.env), ...(directS3 && { directS3 }) };
}

export function sourceOf(options: Flags, flag = '--source') {
  const { source: text = EARTHDATA, keepGranules } = options;
  const source = text === EARTHDATA ? text : placeOf(flag, text);
  return source === EARTHDATA || isS3(source)
    ? { source, earthdata: earthdataOf(options), keepGranules }
    : { source };
}

/** The atmosphere and the radiances come from `--source`, unless they have a place of their own. */
export function ownSource(options: Flags, flag: 'atmosphere' | 'radiances'): RadianceSettings {
  const own = options[flag];
  const { source, earthdata } =
    own === undefined ? sourceOf(options) : sourceOf({ ...options, source: own }, `--${flag}`);
  return { source, earthdata };
}

export const atmosphereOf = (options: Flags): AncillarySettings => ({
  ...ownSource(options, 'atmosphere'),
  assumed: assumedIn(options),
});

/** Only a worker in this process is sure to see a folder as the command does. */
export function requireSource(
  { source, earthdata }: Pick<Settings, 'source' | 'earthdata'>,
  { worker }: Flags,
  flag = '--source',
): void {
  if (worker && !earthdata && !existsSync(source))
    throw new InputError(`${source}: no such folder. Check ${flag}.`);
}

export function requireSources(settings: Settings, options: Flags): void {
  const { air, radiances, source } = settings;
  if (air)
    requireSource(air, options, options.atmosphere === undefined ? '--source' : '--atmosphere');
  if (source !== air?.source) requireSource(settings, options);
  if (radiances) requireSource(radiances, options, '--radiances');
}

// `--atmosphere` and `--assume`.
import { choose, InputError } from '@nearblue/core/errors';
import { EARTHDATA } from '@nearblue/jobs';
import {
  ANCILLARY,
  ANCILLARY_INPUTS,
  assumedOf,
  isInRange,
  type AncillaryInput,
  type Assumed,
} from '@nearblue/product';
import type { AncillaryChoices } from '@nearblue/retrieval';
import { isS3 } from '@nearblue/store/s3-client';
import type { Options } from '../caller';
import type { Flags } from '../schemas';
import { placeOf } from './places';

function inputNamed(name: string): AncillaryInput {
  return (
    ANCILLARY_INPUTS.find((input) => ANCILLARY[input].column === name.toLowerCase()) ??
    choose('input for --assume', name, ANCILLARY_INPUTS)
  );
}

export function assumedIn({ assume }: Pick<Flags, 'assume'>): Assumed {
  // A comma before a digit is a decimal one.
  const parts = assume?.split(/[,;](?!\d)/).filter((part) => part.trim() !== '') ?? [];
  const assumed: Assumed = {};
  for (const part of parts) {
    const [, name = '', text = ''] = /^\s*(\w+)\s*=\s*(\S+)\s*$/.exec(part) ?? [];
    if (!name) throw new InputError(`--assume ${part}: give NAME=VALUE, as in "--assume aot=0.1".`);
    const [input, value] = [inputNamed(name), Number(text.replace(',', '.'))];
    const { least, most, title, units } = ANCILLARY[input];
    if (!isInRange(input, value))
      throw new InputError(
        `--assume ${part}: give ${title} as a number from ${least} to ${most} ${units}.`,
      );
    if (input in assumed) throw new InputError(`--assume gives ${input} twice. Give it once.`);
    assumed[input] = value;
  }
  return assumedOf(ANCILLARY_INPUTS, assumed);
}

/** For the commands that read tables, and download nothing. */
export function tableAtmosphere(options: Options): AncillaryChoices {
  const { atmosphere } = options;
  if (atmosphere !== undefined && (atmosphere === EARTHDATA || isS3(atmosphere)))
    throw new InputError(
      `--atmosphere ${atmosphere}: for a table, give a folder. Only reprocess downloads the atmosphere.`,
    );
  return {
    atmosphere: atmosphere === undefined ? undefined : placeOf('--atmosphere', atmosphere),
    assumed: assumedIn(options),
    say: options.say,
  };
}

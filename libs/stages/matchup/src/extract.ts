// One image's boxes for all of its stations. Each variable is read once.
import type { Protocol } from '@nearblue/jobs';
import { qualityOf } from '@nearblue/science/optics';
import { HOUR_MS } from '@nearblue/core/periods';
import { bandWavelengthNm, isBand } from '@nearblue/sensors';
import { medianOf, showsUniformity, summarise } from './box-statistics';
import { gather } from './gather';
import type { Image, Location } from './image';
import type { Box, Place, Verdict } from './outcome';

/** Values to hold at a time. It takes some 15,000 PACE boxes to need a second pass over the file. */
const MAX_GATHERED = 64e6;

interface Candidate {
  box: Box;
  /** Its valid pixels, as indices into the image. */
  valid: number[];
}

const rounded = (value: number) => Number(value.toPrecision(3));

/** The image's edge cuts a box short. */
function pixelsRound(
  { line, pixel }: Location,
  { lines, pixels, wraps }: Image,
  side: number,
): number[] {
  const found: number[] = [];
  const half = side >> 1;
  for (let y = Math.max(0, line - half); y <= Math.min(lines - 1, line + half); y++) {
    for (let x = pixel - half; x <= pixel + half; x++)
      if (wraps || (x >= 0 && x < pixels)) found.push(y * pixels + ((x + pixels) % pixels));
  }
  return found;
}

function tooFew(
  valid: number,
  pixels: number,
  { minValid, minPixels }: Protocol,
  cause: () => string,
): Verdict | undefined {
  if (valid >= minPixels && valid >= minValid * pixels) return undefined;
  const reason =
    pixels === 0
      ? 'the box is all land'
      : `${valid} of ${pixels} pixels are valid, and ${Math.max(minPixels, Math.ceil(minValid * pixels))} must be${cause()}`;
  return { status: 'too_few_valid', reason };
}

/** Applies the rules that need no values: distance, time and flags. */
function candidatesIn(image: Image, places: readonly Place[], protocol: Protocol): Candidate[] {
  const { maxKm = Infinity, maxHours, flags: names } = protocol;
  const maskOf = (some: readonly string[]) => image.flags?.maskOf(some) ?? 0;
  const [invalid, land] = [
    maskOf(names),
    maskOf(['LAND', 'NAVFAIL'].filter((name) => names.includes(name))),
  ];
  const masks = names.map((name) => maskOf([name]));
  return places.flatMap((station, place): Candidate[] => {
    const location = image.locate(station);
    if (!location) return [];
    const ending = (verdict: Verdict) => [{ box: { place, ...location, ...verdict }, valid: [] }];
    const hours = Math.abs((location.timeMs ?? station.timeMs) - station.timeMs) / HOUR_MS;
    if (location.km > maxKm)
      return ending({
        status: 'too_far',
        reason: `the nearest pixel is ${rounded(location.km)} km away, and the limit is ${maxKm}`,
      });
    if (hours > maxHours)
      return ending({
        status: 'time_difference',
        reason: `the overpass is ${rounded(hours)} h away, and the limit is ${maxHours}`,
      });
    const flags = image.flags?.read();
    const all = pixelsRound(location, image, protocol.box);
    const sea = flags ? all.filter((i) => !(flags[i] & land)) : all;
    const valid = flags ? sea.filter((i) => !(flags[i] & invalid)) : sea;
    const verdict = tooFew(valid.length, sea.length, protocol, () => {
      const raised = sea.reduce((bits, i) => bits | (flags?.[i] ?? 0), 0);
      return raised & invalid ? ` (${names.filter((_, at) => raised & masks[at]).join(' ')})` : '';
    });
    return [
      {
        box: {
          place,
          ...location,
          pixels: sea.length,
          valid: valid.length,
          ...(verdict ?? { status: 'matched', reason: '' }),
        },
        valid: verdict ? [] : valid,
      },
    ];
  });
}

/** Applies the rules that need the values, to boxes that have passed the others. */
function judge(
  image: Image,
  candidates: readonly Candidate[],
  variables: readonly string[],
  protocol: Protocol,
): void {
  const { maxCv = Infinity, minScore } = protocol;
  const starts = [0];
  for (const { valid } of candidates) starts.push(starts[starts.length - 1] + valid.length);
  const indices = new Int32Array(starts[candidates.length]);
  candidates.forEach(({ valid }, at) => indices.set(valid, starts[at]));
  const values = gather(image, variables, indices);
  const uniform = variables.map(showsUniformity);
  const bands = [...variables.keys()]
    .filter((v) => isBand(variables[v]))
    .sort((a, b) => bandWavelengthNm(variables[a]) - bandWavelengthNm(variables[b]));
  const telling = bands.length > 0 ? bands.map((v) => values[v]) : values;
  const summaries = candidates.map(({ box, valid }, at) => {
    const [start, end] = [starts[at], starts[at + 1]];
    // A map has no flags, and an unflagged pixel of a swath may still be empty.
    box.valid = valid.filter((_, i) =>
      telling.some((variable) => !Number.isNaN(variable[start + i])),
    ).length;
    return values.map((variable) => summarise(variable.subarray(start, end), protocol));
  });
  const { score: scores } = qualityOf({
    bandsNm: bands.map((v) => bandWavelengthNm(variables[v])),
    values: bands.map((v) => summaries.map((own) => own[v].value)),
    length: candidates.length,
  });
  candidates.forEach(({ box }, i) => {
    const [cv, score] = [
      medianOf(summaries[i].filter((_, v) => uniform[v]).map((one) => one.cv)),
      scores[i],
    ];
    const verdict: Verdict | undefined =
      tooFew(box.valid ?? 0, box.pixels ?? 0, protocol, () => ' (no value)') ??
      (cv > maxCv
        ? {
            status: 'high_cv',
            reason: `the coefficient of variation is ${rounded(cv)}, and the limit is ${maxCv}`,
          }
        : undefined) ??
      (minScore && !(score >= minScore)
        ? {
            status: 'low_quality_score',
            reason: Number.isNaN(score)
              ? 'it has too few bands for a quality score'
              : `the quality score is ${rounded(score)}, and must be ${minScore}`,
          }
        : undefined);
    Object.assign(
      box,
      { cv, score },
      verdict ?? {
        values: summaries[i].map(({ value }) => value),
        sds: summaries[i].map(({ sd }) => sd),
      },
    );
  });
}

export function extractBoxes(
  image: Image,
  places: readonly Place[],
  variables: readonly string[],
  protocol: Protocol,
): Box[] {
  const candidates = candidatesIn(image, places, protocol);
  const open = candidates
    .filter(({ valid }) => valid.length > 0)
    .sort((a, b) => a.box.line - b.box.line);
  const atOnce = Math.ceil(MAX_GATHERED / variables.length / protocol.box ** 2);
  for (let from = 0; from < open.length; from += atOnce)
    judge(image, open.slice(from, from + atOnce), variables, protocol);
  return candidates.map(({ box }) => box);
}

// A position or a box, as people type them.
import { parseBbox, type Bbox } from '@nearblue/core/grid';

const ANGLE = /([-+−]?\d+(?:\.\d+)?)\s*°?\s*(?:(\d+(?:\.\d+)?)\s*['′]\s*)?([NSEW]?)[\s,;]*/giy;

/** Latitude and longitude, in degrees and perhaps minutes. Letters for the hemispheres may turn the order. */
export function parsePosition(text: string): [lat: number, lon: number] | undefined {
  const found = [...text.trim().matchAll(ANGLE)];
  if (found.length !== 2 || found.map(([whole]) => whole).join('') !== text.trim())
    return undefined;
  const angles = found.map(([, degrees, minutes = '0', letter]) => {
    const [size, isNegative] = [Number(degrees.replace(/^\D/, '')), /^[-−]/.test(degrees)];
    const isSound = Number(minutes) < 60 && !(isNegative && letter);
    const sign = isNegative || /[SW]/i.test(letter) ? -1 : 1;
    return { letter, value: isSound ? sign * (size + Number(minutes) / 60) : NaN };
  });
  const [lat, lon] = /[EW]/i.test(angles[0].letter) ? angles.toReversed() : angles;
  const isSound = !/[EW]/i.test(lat.letter) && !/[NS]/i.test(lon.letter);
  return isSound && Math.abs(lat.value) <= 90 && Math.abs(lon.value) <= 360
    ? [lat.value, lon.value]
    : undefined;
}

/** `W,S,E,N`, as `--bbox` takes it. */
export function parseBox(text: string): Bbox | undefined {
  try {
    return parseBbox(text);
  } catch {
    return undefined;
  }
}

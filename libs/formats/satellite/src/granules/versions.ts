import { basename } from 'node:path';

const numbersIn = (version: string) =>
  /^(?:R|V|version)?\s*(\d+(?:[._]\d+)*)/i.exec(version)?.[1].split(/[._]/).map(Number) ?? [-1];

export const isNumbered = (version: string) => numbersIn(version)[0] >= 0;

/**
 * Orders processing versions, the newest first. OBPG writes them like 2018.0, R2022.0, 2022.0.1 or
 * V3_1. One with no number, such as "Unspecified", comes last.
 */
export function newestVersionFirst(a: string, b: string): number {
  if (a === b) return 0;
  const [one, other] = [a, b].map(numbersIn);
  for (let i = 0; i < Math.max(one.length, other.length); i++) {
    const difference = (other.at(i) ?? 0) - (one.at(i) ?? 0);
    if (difference !== 0) return difference;
  }
  return 0;
}

/** Such as `3.1`: what a granule says of itself, or else what its name says. Empty if neither does. */
export function versionNumberOf(granule: { file: string; processingVersion: string }): string {
  const named = /\.(V\d+(?:_\d+)?)\./.exec(basename(granule.file))?.[1] ?? '';
  const version = [granule.processingVersion, named].find(isNumbered);
  const [major, minor = 0] = numbersIn(version ?? '');
  return version ? `${major}.${minor}` : '';
}

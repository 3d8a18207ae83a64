import { readFileSync, statSync } from 'node:fs';
import { choose } from '../errors';
import { decodeUnicode } from './decode';

export { decodeChunks, decodeUnicode, utf16Of } from './decode';
export * from './output';

const MAX_SETTINGS_BYTES = 65_536;

/** A small file that a person wrote, with plain line ends. Editors on Windows save UTF-16, with a byte-order mark. */
export function readSettingsText(path: string): string {
  const stats = statSync(path);
  if (!stats.isFile() || stats.size > MAX_SETTINGS_BYTES)
    throw new Error('it is not a file of at most 64 KiB');
  return decodeUnicode(readFileSync(path)).replace(/\r\n?/g, '\n');
}

/** In powers of 1,000, as archives and disks count. */
export function formatBytes(bytes: number): string {
  const units = ['bytes', 'kB', 'MB', 'GB', 'TB'];
  const power = Math.min(units.length - 1, Math.floor(Math.log10(Math.max(1, bytes)) / 3));
  return `${Number((bytes / 1000 ** power).toPrecision(3))} ${units[power]}`;
}

export const countOf = (count: number, noun: string) =>
  `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;

/** `maxFailed` as a flag or a settings file spells it. */
export const dashed = (name: string) =>
  name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);

/** The one of `names` that a settings file's key means, in either spelling. */
export function chooseSetting(what: string, key: string, names: readonly string[]): string {
  const known = names.map(dashed);
  return names[known.indexOf(choose(what, names.includes(key) ? dashed(key) : key, known))];
}

// Where an export may go, and how it gets there whole.
import { randomUUID } from 'node:crypto';
import { existsSync, realpathSync } from 'node:fs';
import { lstat, rename, rm } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { BadFileError, InputError } from '@nearblue/core/errors';
import { STORE_MARKER } from '@nearblue/store';
import { writeOutput } from '@nearblue/core/text';
import type { Contents, ExportFormat } from './format';

export interface Destination {
  /** An absolute path. */
  out: string;
  format: ExportFormat;
  /** Replace an earlier export. */
  force: boolean;
}

/** A path, and each folder above it. */
const lineOf = (path: string): string[] =>
  dirname(path) === path ? [path] : [path, ...lineOf(dirname(path))];

/** Follows the links in as much of a path as exists. */
const realOf = (path: string): string =>
  existsSync(path) || dirname(path) === path
    ? realpathSync.native(path)
    : join(realOf(dirname(path)), basename(path));

const isProducts = (path: string) =>
  basename(path) === 'products' && existsSync(join(dirname(path), STORE_MARKER));

/** Says whether an earlier export is to be replaced, and refuses anything else that is in the way. */
async function checkReplacing({ out, format, force }: Destination) {
  const found = await lstat(out).catch(() => undefined);
  if (!found) return undefined;
  const isPlain = found.isFile() || found.isDirectory();
  if (!isPlain || !(await format.wrote(out).catch(() => false)))
    throw new InputError(
      `${out} exists, and ${isPlain ? `is not just a ${format.title} export by nearblue` : 'is a link or a special file'}, so not even --force replaces it. Give --out another name, or move it away.`,
    );
  if (!force)
    throw new InputError(`${out} exists. Add --force to replace it, or give --out another name.`);
  return found;
}

/** Refuses a place that belongs to the product at `source`, to a store, or to something else. */
export async function checkDestination(destination: Destination, source: string): Promise<void> {
  const { out } = destination;
  const above = [...lineOf(out), ...lineOf(realOf(out))];
  if (existsSync(source) && above.includes(realOf(source)))
    throw new InputError(`${out} is the product itself, or inside it. Give --out another place.`);
  const products = above.find(isProducts);
  if (products)
    throw new InputError(
      `${out} is among a store's products, in ${products}. Give --out a place outside that folder.`,
    );
  await checkReplacing(destination);
}

/** Writes beside the destination and then renames, so that a failure leaves any earlier export. */
export async function writeExport(
  destination: Destination,
  contents: Contents,
  signal?: AbortSignal,
): Promise<void> {
  const { out, format } = destination;
  let aside: string | undefined;
  try {
    await writeOutput(out, async (temporary) => {
      await format.write(temporary, contents);
      // Something may have come while it wrote.
      const earlier = await checkReplacing(destination);
      signal?.throwIfAborted();
      if (!earlier?.isDirectory()) return;
      // A rename replaces a file, but not a folder.
      const place = join(dirname(out), `.nearblue-${randomUUID()}`);
      await rename(out, place);
      aside = place;
    });
  } catch (error) {
    if (aside) await rename(aside, out);
    throw error instanceof BadFileError
      ? new InputError(`Cannot write ${out}: ${error.message}`)
      : error;
  }
  if (aside) await rm(aside, { recursive: true, force: true });
}

import { randomUUID } from 'node:crypto';
import { mkdir, rename, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { codeOf, InputError } from '../errors';

const UNWRITABLE = [
  'EACCES',
  'EPERM',
  'EROFS',
  'EISDIR',
  'ENOTDIR',
  'EEXIST',
  'ENOSPC',
  'EDQUOT',
  'EFBIG',
  'ENAMETOOLONG',
];

/** Makes a file or folder that the user named appear whole or not at all, so that a failure leaves any older one. */
export async function writeOutput(
  path: string,
  contents: string | ((temporary: string) => Promise<void>),
): Promise<void> {
  const temporary = join(dirname(path), `.nearblue-${randomUUID()}`);
  try {
    await mkdir(dirname(path), { recursive: true });
    await (typeof contents === 'string' ? writeFile(temporary, contents) : contents(temporary));
    await rename(temporary, path);
  } catch (error) {
    await rm(temporary, { recursive: true, force: true }).catch(() => undefined);
    const code = codeOf(error);
    throw code && UNWRITABLE.includes(code)
      ? new InputError(`Cannot write ${path} (${code}). Give --out a place that you can write to.`)
      : error;
  }
}

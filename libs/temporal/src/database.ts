// The embedded server's SQLite database. SQLite has no checksums, and silently drops the end of a
// damaged log, so the keeper takes the files' checksums when it stops the server.
import { createHash } from 'node:crypto';
import { createReadStream, existsSync } from 'node:fs';
import { copyFile, open, readFile, rename, stat, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError } from '@nearblue/core/errors';

export const DATABASE = 'temporal.db';
const WAL = `${DATABASE}-wal`;
const CHECKSUMS = 'checksums.json';

/** What the server logs when it meets damage. */
const SYMPTOMS =
  /database disk image is malformed|file is not a database|no such table|invalid wire-format/;

type Sums = Partial<Record<string, string>>;

const statOf = (path: string) => stat(path).catch(() => undefined);
const hashOf = (sums: Sums) => createHash('sha256').update(JSON.stringify(sums)).digest('hex');

async function sumsIn(folder: string): Promise<Sums> {
  const sums: Sums = {};
  for (const name of [DATABASE, WAL]) {
    if (!(await statOf(join(folder, name)))?.size) continue;
    const hash = createHash('sha256');
    for await (const chunk of createReadStream(join(folder, name))) hash.update(chunk as Buffer);
    sums[name] = hash.digest('hex');
  }
  return sums;
}

async function writeSums(folder: string, sums: Sums): Promise<void> {
  const path = join(folder, CHECKSUMS);
  await writeFile(`${path}.new`, JSON.stringify({ formatVersion: 1, sums, check: hashOf(sums) }));
  await rename(`${path}.new`, path);
}

/** A record that is itself damaged counts as none. */
async function readSums(folder: string): Promise<Sums> {
  try {
    const text = await readFile(join(folder, CHECKSUMS), 'utf8');
    const { sums, check } = JSON.parse(text) as { sums: Sums; check: string };
    return check === hashOf(sums) ? sums : {};
  } catch {
    return {};
  }
}

/** For when the server has stopped. The files are flushed first, or a power cut would look like damage. */
export async function sealDatabase(folder: string): Promise<void> {
  const sums = await sumsIn(folder);
  for (const name of Object.keys(sums)) {
    const file = await open(join(folder, name), 'r+');
    await file.sync().finally(() => file.close());
  }
  await writeSums(folder, sums);
}

const damaged = (folder: string, name: string, fault: string, more = '') =>
  new InputError(
    `${join(folder, name)} ${fault}. Stop every command on this store, and then restore the folder ${folder} from a backup, or delete it. ` +
      `Deleting it loses the schedules and the open runs, and no product or finished work.${more}`,
  );

export function damageIn(folder: string, log: string): InputError | undefined {
  const symptom = SYMPTOMS.exec(log)?.[0];
  return symptom
    ? damaged(folder, DATABASE, `or its -wal file is damaged (${symptom})`)
    : undefined;
}

/** A copy made of hard links must not write into the original's files. */
async function unshare(path: string): Promise<void> {
  if (((await statOf(path))?.nlink ?? 1) === 1) return;
  await copyFile(path, `${path}.new`);
  await rename(`${path}.new`, path);
}

/** Before the server starts: refuses a damaged database, and forgets the checksums, which it will outdate. */
export async function unsealDatabase(folder: string): Promise<void> {
  const size = (await statOf(join(folder, DATABASE)))?.size;
  const isSealed = existsSync(join(folder, CHECKSUMS));
  if (size === undefined && !isSealed && !existsSync(join(folder, WAL))) return;
  if (!size) throw damaged(folder, DATABASE, size === 0 ? 'is empty' : 'is missing');
  const before = await readSums(folder);
  const now = before[DATABASE] ? await sumsIn(folder) : before;
  const changed = [DATABASE, WAL].find((name) => before[name] !== now[name]);
  if (changed)
    throw damaged(
      folder,
      changed,
      now[changed] ? 'is damaged: it has changed since its server stopped' : 'is missing or empty',
      ` If you changed the database yourself, delete just ${CHECKSUMS} there.`,
    );
  for (const name of [DATABASE, WAL, `${DATABASE}-shm`]) await unshare(join(folder, name));
  if (isSealed) await writeSums(folder, {});
}

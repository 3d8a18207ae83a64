// Prints the path of SeaweedFS's program for the tests, after fetching it if the cache has none.
import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, readFile, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { cachePath } from '@nearblue/core/assets';
import { messageOf } from '@nearblue/core/errors';
import { checkHash, fetchCondaProgram } from '@nearblue/temporal';

const VERSION = '4.18';
/** conda-forge's build for each platform, and the SHA-256 of its program. */
const BUILDS: Partial<Record<string, { name: string; sha256: string }>> = {
  'linux-x64': {
    name: 'hfc2019e_0',
    sha256: 'a2493e2560472d9ff5db5b1f46f6ce1ebbd3ac6fd9341a4e541b5da903ca4817',
  },
};

const folder = join(cachePath(), `seaweedfs-${VERSION}`);
const program = join(folder, 'weed');

async function fetchProgram() {
  const platform = `${process.platform}-${process.arch}`;
  const build = BUILDS[platform];
  if (!build) throw new Error(`no build is pinned for ${platform}`);
  await mkdir(folder, { recursive: true });
  const scratch = await mkdtemp(join(folder, 'fetch-'));
  try {
    const requirement = `seaweedfs=${VERSION}=${build.name}`;
    const fetched = await fetchCondaProgram(requirement, 'weed', scratch, process.env);
    checkHash(requirement, await readFile(fetched), build.sha256);
    await rename(fetched, program);
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
}

try {
  if (!existsSync(program)) await fetchProgram();
  console.log(program);
} catch (error) {
  console.error(`nearblue: SeaweedFS could not be had from conda-forge: ${messageOf(error)}`);
}

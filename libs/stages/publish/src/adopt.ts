// A version that an earlier release wrote has no checksums. Its files can be counted and decoded.
import { versionFolder, zarrFolder, type Version } from '@nearblue/jobs';
import {
  checksumOf,
  damaged,
  damageIn,
  getChecked,
  missing,
  seal,
  type Checked,
  type Checksums,
  type Reads,
  type Sized,
  type Store,
} from '@nearblue/store';
import { checkCount, isOwnFile, openArrays } from '@nearblue/zarr';
import pMap from 'p-map';
import { isOverview, itemKey, pictureKey } from './manifest';

const READS_AT_ONCE = 8;

function checkJson(store: Store, key: string, bytes: Uint8Array): void {
  try {
    JSON.parse(Buffer.from(bytes).toString());
  } catch {
    throw damaged(store, key, 'it is not JSON');
  }
}

export async function checkUnlisted(
  store: Store,
  version: Version,
  objects: number,
  members: readonly Sized[],
  reads: Reads,
): Promise<Checked> {
  const [folder, zarr] = [versionFolder(version), zarrFolder(version)];
  const nameOf = (key: string) => key.slice(folder.length + 1);
  const inZarr = members.filter(({ key }) => key.startsWith(`${zarr}/`) && isOwnFile(key));
  checkCount(store, zarr, inZarr.length, objects);
  const beside = [pictureKey(version), itemKey(version)].map((key) => {
    const member = members.find((one) => one.key === key);
    if (!member) throw missing(store, key);
    return member;
  });
  const files = [...inZarr, ...beside, ...members.filter(({ key }) => isOverview(nameOf(key)))];

  const checksums: Checksums = {};
  let opening: ReturnType<typeof openArrays> | undefined;
  async function check({ key, size }: Sized) {
    if (size === 0) throw damaged(store, key, 'it is empty');
    if (!reads(key)) return;
    const bytes = await getChecked(store, key, undefined);
    checksums[nameOf(key)] = checksumOf(bytes);
    const [, variable, chunk, ...index] = nameOf(key).split('/');
    if (key.endsWith('.json')) checkJson(store, key, bytes);
    if (chunk !== 'c') return;
    const { arrays } = await (opening ??= openArrays(store, zarr));
    await arrays.find(({ name }) => name === variable)?.chunk(index.map(Number));
  }
  const found = await pMap(files, (file) => damageIn(() => check(file)), {
    concurrency: READS_AT_ONCE,
  });
  const damage = found.filter((one) => one !== undefined);
  const isSound = damage.length === 0 && files.every(({ key }) => reads(key));
  return { damage, adopt: isSound ? () => seal(store, folder, checksums) : undefined };
}

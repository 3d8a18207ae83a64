import { createReadStream, createWriteStream } from 'node:fs';
import { rm } from 'node:fs/promises';
import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { explain, formatS3, loadS3, nameOf, statusOf, type S3Address } from './s3-client';
import { localCopies } from './copies';
import { partsOf, type Sized, type Store } from './store';

/** 412: the tag differs. 409: another write was under way. 404: the object has gone. */
const LOST_THE_RACE = [412, 409, 404];

export async function s3Store(
  { bucket: Bucket, key: root }: S3Address,
  localFolder: string,
): Promise<Store> {
  const { ownClient, listObjects, listFolders, upload, deleteTree } = await loadS3();
  const client = await ownClient();
  const copies = localCopies(localFolder);
  const prefix = root && `${root}/`;
  const fullKey = (key: string) => prefix + partsOf(key).join('/');
  const locate = (key: string) => formatS3({ bucket: Bucket, key: fullKey(key) });

  /** Makes a request about one key. It gives nothing where the answer has an `expected` status. */
  async function ask<T>(
    key: string,
    request: (Key: string) => Promise<T>,
    expected: readonly number[] = [],
  ): Promise<T | undefined> {
    const Key = fullKey(key);
    try {
      return await request(Key);
    } catch (error) {
      if (expected.includes(statusOf(error) ?? 0) && nameOf(error) !== 'NoSuchBucket')
        return undefined;
      throw explain(error, locate(key));
    }
  }

  const store: Store = {
    localFolder,
    locate,
    get: async (key) => (await store.getTagged(key))?.bytes,
    getTagged: (key) =>
      ask(
        key,
        async (Key) => {
          const { Body, ETag: tag = '' } = await client.getObject({ Bucket, Key });
          return { bytes: (await Body?.transformToByteArray()) ?? new Uint8Array(), tag };
        },
        [404],
      ),
    getStart: (key, length) =>
      ask(
        key,
        async (Key) => {
          const { Body } = await client.getObject({ Bucket, Key, Range: `bytes=0-${length - 1}` });
          return (await Body?.transformToByteArray()) ?? new Uint8Array();
        },
        [404, 416],
      ),
    has: async (key) => Boolean(await ask(key, (Key) => client.headObject({ Bucket, Key }), [404])),
    put: (key, bytes) => ask(key, (Key) => upload(client, Bucket, Key, bytes)),
    async putIf(key, Body, tag) {
      const condition = tag === undefined ? { IfNoneMatch: '*' } : { IfMatch: tag };
      return Boolean(
        await ask(
          key,
          (Key) => client.putObject({ Bucket, Key, Body, ...condition }),
          LOST_THE_RACE,
        ),
      );
    },
    async putFile(key, path) {
      await ask(key, (Key) => upload(client, Bucket, Key, createReadStream(path)));
      await rm(path);
    },
    async getFile(key) {
      if (!(await store.has(key))) return undefined;
      const copy = (Key: string) =>
        copies.get(key, async (path) => {
          const { Body } = await client.getObject({ Bucket, Key });
          await pipeline(Body as Readable, createWriteStream(path));
        });
      return ask(key, copy, [404]);
    },
    putAway: copies.drop,
    list: async (folder) => (await store.survey(folder)).map(({ key }) => key),
    async survey(folder) {
      const sized: Sized[] = [];
      await ask(folder, async (Key) => {
        for await (const { key, size, modified } of listObjects(client, Bucket, `${Key}/`))
          sized.push({ key: key.slice(prefix.length), size, modifiedMs: Date.parse(modified) });
      });
      return sized.sort((a, b) => (a.key < b.key ? -1 : 1));
    },
    folders: async (folder) =>
      (await ask(folder, (Key) => listFolders(client, Bucket, `${Key}/`))) ?? [],
    async remove(key) {
      await ask(key, (Key) => deleteTree(client, Bucket, Key));
      await copies.drop(key);
    },
  };
  return store;
}

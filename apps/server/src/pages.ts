// The console's built files.
import { readdir, readFile } from 'node:fs/promises';
import { join, relative, sep } from 'node:path';
import { assetPath } from '@nearblue/sdk/console';
import type { Handler } from 'hono';
import { getMimeType } from 'hono/utils/mime';

/** They are read once, so that no request names a path, and a new build cannot mix with a running one. */
export async function pages(): Promise<Handler> {
  const folder = assetPath('dist', 'console');
  const files = new Map<string, Uint8Array<ArrayBuffer>>();
  for (const entry of await readdir(folder, { recursive: true, withFileTypes: true })) {
    const path = join(entry.parentPath, entry.name);
    if (entry.isFile())
      files.set(`/${relative(folder, path).replaceAll(sep, '/')}`, await readFile(path));
  }
  return (c) => {
    const hashed = c.req.path.startsWith('/assets/');
    // Any other address is one of the views, which the page tells apart.
    const name = hashed || files.has(c.req.path) ? c.req.path : '/index.html';
    const file = files.get(name);
    if (!file) return Promise.resolve(c.notFound());
    return Promise.resolve(
      c.body(file, 200, {
        'content-type': getMimeType(name) ?? 'text/plain; charset=utf-8',
        'cache-control': hashed ? 'max-age=31536000, immutable' : 'no-cache',
      }),
    );
  };
}

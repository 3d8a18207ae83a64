import { mkdir, realpath } from 'node:fs/promises';
import { joinEmbeddedServer } from '@nearblue/temporal';

/** By a server's folder, the calls that use it, and the last one's release. */
const shares = new Map<string, { users: number; released?: Promise<unknown> }>();

/** The server counts its users by process. So of this process's calls, only the last may release it. */
export const shareEmbeddedServer: typeof joinEmbeddedServer = async (folder, ...rest) => {
  await mkdir(folder, { recursive: true });
  const key = await realpath(folder);
  const share = shares.get(key) ?? { users: 0 };
  shares.set(key, share);
  share.users++;
  await share.released;
  const server = await joinEmbeddedServer(folder, ...rest).catch((error: unknown) => {
    share.users--;
    throw error;
  });
  return {
    ...server,
    async release() {
      if (--share.users > 0) return;
      const releasing = server.release();
      share.released = releasing.catch(() => undefined);
      await releasing;
    },
  };
};

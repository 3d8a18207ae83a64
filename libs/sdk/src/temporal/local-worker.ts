// The worker that a command runs in its own process.
import { startPool, type Pool } from '@nearblue/worker';
import { threadsOf } from '../options/values';
import type { Flags } from '../schemas';

export async function withPool<T>(options: Flags, use: (pool: Pool) => Promise<T>): Promise<T> {
  const pool = startPool(threadsOf(options));
  try {
    return await use(pool);
  } finally {
    await pool.close();
  }
}

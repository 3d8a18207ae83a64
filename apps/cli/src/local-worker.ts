// The worker that a command runs in its own process.
import { startPool, type Pool } from '@nearblue/worker';
import { threadsOf, type Options } from './options';

export async function withPool<T>(options: Options, use: (pool: Pool) => Promise<T>): Promise<T> {
  const pool = startPool(threadsOf(options));
  try {
    return await use(pool);
  } finally {
    await pool.close();
  }
}

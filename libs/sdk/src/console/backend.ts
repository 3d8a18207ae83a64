import type { RecordStatus } from '@nearblue/graph/records';
import type { Failure, ProductStatus, Survey } from '@nearblue/graph/status';
import type { StoreDamage } from '@nearblue/jobs/api';
import type { Store } from '@nearblue/store';
import type { Pool } from '@nearblue/worker';
import type { Options } from '../caller';
import type { Cluster } from '../temporal/cluster';

/** What the console's routes work with. */
export interface Backend {
  store: Store;
  /** The flags of `up` over the settings file, as any other command in its place would have them. */
  options: Options;
  /** For pixels and networks. The main thread sends the worker's heartbeats, and must not be held up. */
  pool: Pool;
  inspect: Survey['inspect'];
  /** Temporal's web UI, if its address is known. */
  webUi: () => string | undefined;
  /** Gives calls on Temporal 15 s in all. If it is down, this fails at once and says why. */
  withTemporal: <T>(use: (cluster: Cluster) => Promise<T>) => Promise<T>;
  /** Every published product. A reading is kept for some seconds, and dropped by any write. */
  products: (freshForMs?: number) => Promise<ProductStatus[]>;
  /** The same; or where that is slow, the last reading and its time, while the next is made. */
  productsSoon: () => Promise<{ value: ProductStatus[]; readAt?: string }>;
  records: () => Promise<RecordStatus[]>;
  /** The products that runs failed to make, kept in the same way. */
  failures: (freshForMs?: number) => Promise<Failure[]>;
  damage: (freshForMs?: number) => Promise<StoreDamage>;
  forgetProducts: () => void;
}

import type { Store } from '@nearblue/store';
import type { Caller } from '../caller';

/** The store, for a command that mends nothing and so can only say what it has got round. */
export const warningOfDamage = (store: Store, { sayOnce }: Pick<Caller, 'sayOnce'>): Store => ({
  ...store,
  onDamage: ({ finding }) =>
    sayOnce(
      `warning: ${finding}. That changes nothing here, and "nearblue verify --repair" mends it.`,
    ),
});

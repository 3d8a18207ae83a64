import type { NodeRef } from '@nearblue/jobs';
import { downloads, records } from './activities';
import { trackProgress } from './progress';

/** Reads those of a day's orbits that the store lacks, and stops the run if too many have failed. */
export async function readOrbits(store: string, day: NodeRef, lanes: number): Promise<void> {
  const progress = trackProgress();
  await progress.stage('reading orbits', await records.unreadOrbits(store, day), lanes, (orbit) =>
    downloads.readOrbit(store, { ...day, orbit }),
  );
  await records.checkOrbits(store, day);
}

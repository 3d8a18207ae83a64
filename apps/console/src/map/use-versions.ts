// Keeps the address on the versions that were chosen: through a rollback, and from period to period.
import type { MapPlace, MapProduct, MapVersion } from '@nearblue/jobs/api';
import { useEffect, useEffectEvent, useRef, useState } from 'react';
import { isVersion, type Address, type Change } from './address';
import { describe } from './use-subject';
import { counterpartOf } from './versions';

interface Sides {
  own?: MapProduct;
  other?: MapProduct;
}

/** A difference of `published` and `previous` changes its sign at a rollback, so the address takes their keys. */
export function useFixedVersions({ own, other }: Sides, address: Address, change: Change): void {
  // An address with no period follows the latest, for which no key is known.
  const keys =
    own && other && address.period && address.against
      ? { version: own.key, [isVersion(address.against) ? 'against' : 'theirs']: other.key }
      : {};
  const isLoose = Object.entries(keys).some(
    ([name, key]) => address[name as keyof Address] !== key,
  );
  const fix = useEffectEvent(() => change(keys, { replace: true }));
  useEffect(() => (isLoose ? fix() : undefined), [isLoose, own?.key, other?.key]);
}

/** `versionsFor` gives the address's versions in another period. `lacking` is set where that has no such one. */
export function useCarriedVersions(place: MapPlace, { own, other }: Sides, address: Address) {
  /** What was chosen, while a period that lacks it is in view. */
  const [lost, setLost] = useState<{ at: string; own?: MapVersion; other?: MapVersion }>();
  const latest = useRef<string>(undefined);
  const where = (period: string, { version, against }: Address) =>
    [place.product, place.sensor, place.grid, period, version, against].join();
  const lacking = lost?.at === where(place.period, address);

  async function versionsFor(period: string): Promise<Address | undefined> {
    const { version, against } = address;
    const isOwn = against !== undefined && isVersion(against);
    const chosen = lacking
      ? lost
      : { own: version ? own : undefined, other: isOwn ? other : undefined };
    latest.current = period;
    const there =
      (chosen.own ?? chosen.other)
        ? await describe({ ...place, period }).catch(() => undefined)
        : undefined;
    if (latest.current !== period) return undefined;
    const [mine, theirs] = [chosen.own, chosen.other].map(
      (one) => one && counterpartOf(one, there?.versions ?? [])?.key,
    );
    const isWhole = (!chosen.own || mine) && (!chosen.other || theirs);
    // Half of a difference would be compared with something that was never chosen.
    const next: Address = isWhole
      ? { version: mine, against: theirs ?? (isOwn ? 'previous' : against), theirs: undefined }
      : { version: undefined, against: undefined, theirs: undefined };
    setLost(isWhole ? undefined : { ...chosen, at: where(period, next) });
    return next;
  }
  return { versionsFor, lacking };
}

// The map of one product, with its side panel.
import type { MapPlace } from '@nearblue/jobs/api';
import { useEffect } from 'react';
import { Card, Loaded, Notice, Snippet } from '../ui';
import { FREE_SCALE, numbersIn, type Address, type Change } from './address';
import { centreAt } from './cells';
import { Choices } from './choices';
import { held } from './colouring';
import { Comparison } from './comparison';
import { PlaceCard } from './place-card';
import { choicesOf } from './places';
import { Provenance } from './provenance';
import { pythonFor } from './python';
import { Range } from './range';
import { PinnedCell } from './readout';
import { Seasons } from './seasons';
import { Stage } from './stage';
import { noValueIn } from './subject';
import { useColouring, useShown } from './use-subject';
import { useCarriedVersions, useFixedVersions } from './use-versions';

interface Props {
  places: MapPlace[];
  /** Why the list of places is missing. */
  listing: Error | null;
  place: MapPlace;
  address: Address;
  change: Change;
}

export function ProductMap({ places, listing, place, address, change: changeOnly }: Props) {
  const query = useShown(place, address);
  const { subject, other, problem, lacking } = query.data ?? {};
  const { colouring, empty } = useColouring(subject, address);
  const title = subject?.product.title ?? 'Map';
  useEffect(() => void (document.title = `${title} · nearblue`), [title]);

  const change: Change = (changes, how) => changeOnly({ ...place, ...changes }, how);
  const sides = query.isPlaceholderData ? {} : { own: subject?.product, other };
  useFixedVersions(sides, address, changeOnly);
  const carried = useCarriedVersions(place, { own: subject?.product, other }, address);
  const onPeriod = (period: string, replace = false) =>
    void carried.versionsFor(period).then((versions) => {
      // A range that was set for a difference is no range for the values themselves.
      const isAlike = !problem && !empty && Boolean(versions?.against) === Boolean(address.against);
      if (versions)
        change(
          { period, ...versions, ...(isAlike ? held(colouring?.scale) : FREE_SCALE) },
          { replace },
        );
    });
  const pinned = numbersIn(address.pin, 2);
  const pin = subject && pinned && centreAt(subject.product, pinned);
  const shared = { places, address, change };
  return (
    <div className="map-view">
      <div className="map-panel">
        <Card>
          <h1>{title}</h1>
          {listing && <Notice tone="failed">{listing.message}</Notice>}
          <Choices {...shared} {...{ place, subject, onPeriod }} />
          {lacking && !query.isPlaceholderData && (
            <Notice tone="stale">This product has no {lacking}, so another is shown.</Notice>
          )}
          {carried.lacking && (
            <Notice tone="stale">
              This period has no version from the models that you chose, so the published one is
              shown.
            </Notice>
          )}
          {empty && <Notice tone="missing">{subject && noValueIn(subject)}</Notice>}
        </Card>
        {subject && (
          <>
            <PlaceCard {...{ subject, address, change }} />
            {colouring?.scale && !problem && <Range {...shared} scale={colouring.scale} />}
            <Comparison {...shared} {...{ subject, other, problem }} />
            <Provenance product={subject.product} />
            <Card title="Open in xarray">
              <Snippet label="the Python code">
                {pythonFor(subject.product, subject.layer.name, pin)}
              </Snippet>
            </Card>
            {pin && <PinnedCell {...{ subject, pin }} />}
          </>
        )}
      </div>
      <div className="map-stage">
        <Loaded query={query}>
          {(shown) => (
            <Stage
              {...{ subject: shown.subject, colouring, pin, address, change }}
              waiting={query.isPlaceholderData}
              onMove={(at) => changeOnly({ at }, { replace: true })}
            >
              <Seasons
                periods={choicesOf(places, place, 'period')}
                period={place.period}
                onChange={(period) => onPeriod(period, true)}
              />
            </Stage>
          )}
        </Loaded>
      </div>
    </div>
  );
}

import './map.css';
import './strip.css';
import type { MapList } from '@nearblue/jobs/api';
import { useEffect, useEffectEvent } from 'react';
import { Link } from 'wouter';
import { useAbilities, useApi } from '../api';
import { Empty, Loaded, Page } from '../ui';
import { PLACE, useAddress } from './address';
import { nearestPlace, placeIn } from './places';
import { ProductMap } from './product-map';
import { ASK_EVERY_MS } from './use-subject';

const StartLink = () => !useAbilities().readOnly && <Link href="/new">Start a run</Link>;

export function MapView() {
  const [address, change] = useAddress();
  const list = useApi<MapList>('/maps', { everyMs: ASK_EVERY_MS });
  const places = list.data?.places ?? [];
  const matching = places.filter((one) =>
    PLACE.every((part) => one[part] === (address[part] ?? one[part])),
  );
  const place = placeIn(address) ?? nearestPlace(matching, address, list.data?.preferred);
  // Or the view would jump to whatever a run publishes next. With no period it follows the latest.
  const { product, sensor, grid } = place ?? {};
  const isNamed = address.product === product && address.sensor === sensor && address.grid === grid;
  const name = useEffectEvent(() => change({ product, sensor, grid }, { replace: true }));
  useEffect(() => (product && !isNamed ? name() : undefined), [product, isNamed]);
  if (place) return <ProductMap {...{ places, place, address, change }} listing={list.error} />;
  return (
    <Page title="Map">
      <Loaded query={list}>
        {() =>
          places.length > 0 ? (
            <Empty title="No published product matches this address">
              <Link href="/map">Show one that is published</Link>
            </Empty>
          ) : (
            <Empty title="Nothing is published yet">
              A product shows here as soon as a run has made it. <StartLink />
            </Empty>
          )
        }
      </Loaded>
    </Page>
  );
}

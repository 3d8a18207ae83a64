import './map.css';
import './strip.css';
import type { MapList } from '@nearblue/jobs/api';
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

// The side panel's choice of what to draw.
import type { MapPlace } from '@nearblue/jobs/api';
import { FREE_SCALE, type Address, type Change } from './address';
import { choicesOf, nearestPlace } from './places';
import { plain, Select, type Option } from './select';
import type { Shown } from './use-subject';
import { labelOf } from './versions';

interface Props {
  places: MapPlace[];
  address: Address;
  change: Change;
  place: MapPlace;
  subject?: Shown['subject'];
  onPeriod: (period: string) => void;
}

const PARTS = { product: 'Product', sensor: 'Sensor', grid: 'Grid', period: 'Period' };

export function Choices({ places, place, subject, address, change, onPeriod }: Props) {
  function move(part: keyof MapPlace, value: string) {
    const next = nearestPlace(places, { ...place, [part]: value });
    change({
      ...{
        ...next,
        ...FREE_SCALE,
        version: undefined,
        against: undefined,
        theirs: undefined,
        with: undefined,
      },
      ...(part === 'product' && { variable: undefined }),
      ...(next?.grid !== place.grid && { at: undefined }),
    });
  }
  const { variables = [], versions = [] } = subject?.product ?? {};
  const published = versions.find(({ role }) => role === 'published');
  return (
    <div className="map-choices">
      {(Object.keys(PARTS) as (keyof MapPlace)[]).map((part) => (
        <Select
          key={part}
          label={PARTS[part]}
          value={place[part]}
          options={choicesOf(places, place, part).map(plain)}
          onChange={(value = '') => (part === 'period' ? onPeriod(value) : move(part, value))}
        />
      ))}
      {subject && (
        <Select
          label="Variable"
          value={subject.layer.name}
          options={variables.map(({ name }) => plain(name))}
          onChange={(variable) => change({ variable, with: undefined, ...FREE_SCALE })}
        />
      )}
      {(subject ?? address.version) && (
        <Select
          label="Version"
          value={
            subject?.product.role === 'published' ? '' : (subject?.product.key ?? address.version)
          }
          options={[
            ['', published ? labelOf(published, versions) : 'published'],
            ...versions
              .filter((one) => one !== published)
              .map((one): Option => [one.key, labelOf(one, versions)]),
          ]}
          onChange={(version) => change({ version })}
        />
      )}
    </div>
  );
}

// The side panel's choice of what to draw.
import type { MapPlace, MapProduct, MapVersion } from '@nearblue/api';
import { utc } from '../format';
import { Card, Field, Notice, Segments } from '../ui';
import { FREE_SCALE, type Address, type Change } from './address';
import { choicesOf, nearestPlace } from './places';
import { counterparts, type Subject } from './subject';

type Option = [value: string, text: string];

interface Props {
  places: MapPlace[];
  address: Address;
  change: Change;
}

/** A value that is not among the options is still shown, so that a wrong address can be seen. */
function Select(props: {
  label: string;
  value?: string;
  options: Option[];
  onChange: (value?: string) => void;
}) {
  const { label, value = '', options, onChange } = props;
  const all = options.some(([one]) => one === value) ? options : [[value, value], ...options];
  return (
    <Field label={label}>
      <select value={value} onChange={({ target }) => onChange(target.value || undefined)}>
        {all.map(([one, text]) => (
          <option key={one} value={one}>
            {text}
          </option>
        ))}
      </select>
    </Field>
  );
}

const plain = (name: string): Option => [name, name];
const labelOf = ({ key, role, createdAt }: MapVersion) =>
  `${role ?? key.slice(0, 8)}, ${utc(createdAt)}`;

const PARTS = { product: 'Product', sensor: 'Sensor', grid: 'Grid', period: 'Period' };

export function Choices(
  props: Props & { place: MapPlace; subject?: Subject; onPeriod: (period: string) => void },
) {
  const { places, place, subject, address, change, onPeriod } = props;
  function move(part: keyof MapPlace, value = '') {
    if (part === 'period') return onPeriod(value);
    const next = nearestPlace(places, { ...place, [part]: value });
    change({
      ...{ ...next, ...FREE_SCALE, version: undefined, against: undefined, with: undefined },
      ...(part === 'product' && { variable: undefined }),
      ...(next?.grid !== place.grid && { at: undefined }),
    });
  }
  const { variables = [], versions = [] } = subject?.product ?? {};
  return (
    <div className="map-choices">
      {(Object.keys(PARTS) as (keyof MapPlace)[]).map((part) => (
        <Select
          key={part}
          label={PARTS[part]}
          value={place[part]}
          options={choicesOf(places, place, part).map(plain)}
          onChange={(value) => move(part, value)}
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
            ['', 'published'],
            ...versions
              .filter(({ role }) => role !== 'published')
              .map((one): Option => [one.key, labelOf(one)]),
          ]}
          onChange={(version) => change({ version })}
        />
      )}
    </div>
  );
}

export function Comparison(
  props: Props & { subject: Subject; other?: MapProduct; problem?: string },
) {
  const { places, subject, other, problem, address, change } = props;
  const { product, sensor, period, key, versions } = subject.product;
  const sensors = places
    .filter((one) => one.product === product && one.period === period && one.sensor !== sensor)
    .map((one) => one.sensor);
  const options = [
    ...versions
      .filter((one) => one.key !== key)
      .map((one): Option => [one.role ?? one.key, labelOf(one)]),
    ...[...new Set(sensors)].map(plain),
  ];
  const bands = other && other.sensor !== sensor ? counterparts(subject.layer, other) : [];
  return (
    <Card title="Difference">
      {options.length > 0 || address.against ? (
        <Select
          label="Compare with"
          value={address.against}
          options={[['', 'nothing'], ...options]}
          onChange={(against) => change({ against, with: undefined, ...FREE_SCALE })}
        />
      ) : (
        <small>The store has no other version of this, and no other sensor for its period.</small>
      )}
      {bands.length > 1 && (
        <Select
          label="Its band"
          value={subject.other?.layer.name}
          options={bands.map(({ name }) => plain(name))}
          onChange={(name) => change({ with: name, ...FREE_SCALE })}
        />
      )}
      {problem && <Notice tone="stale">These cannot be compared. {problem}</Notice>}
      {subject.other && (
        <div className="row">
          <Segments
            label="Difference as"
            choices={{ absolute: 'Absolute', percent: 'Percent' }}
            value={subject.percent ? 'percent' : 'absolute'}
            onChange={(as) => change({ as: as === 'percent' ? as : undefined, ...FREE_SCALE })}
          />
        </div>
      )}
    </Card>
  );
}

// The side panel's choice of what to take away from the map.
import type { MapPlace, MapProduct } from '@nearblue/jobs/api';
import { Card, Notice, Segments } from '../ui';
import { FREE_SCALE, type Address, type Change } from './address';
import { plain, Select, type Option } from './select';
import { counterparts } from './subject';
import type { Shown } from './use-subject';
import { labelOf } from './versions';

interface Props {
  places: MapPlace[];
  address: Address;
  change: Change;
  subject: Shown['subject'];
  other?: MapProduct;
  problem?: string;
}

export function Comparison({ places, subject, other, problem, address, change }: Props) {
  const { product, sensor, period, key, role, versions } = subject.product;
  const sensors = places
    .filter((one) => one.product === product && one.period === period && one.sensor !== sensor)
    .map((one) => one.sensor);
  const options = [
    ...versions
      .filter((one) => one.key !== key)
      .map((one): Option => [one.key, labelOf(one, versions)]),
    ...[...new Set(sensors)].map(plain),
  ];
  const bands = other && other.sensor !== sensor ? counterparts(subject.layer, other) : [];
  return (
    <Card title="Difference">
      {options.length > 0 || address.against ? (
        <Select
          label="Compare with"
          value={other?.sensor === sensor ? other.key : address.against}
          options={[['', 'nothing'], ...options]}
          onChange={(against) =>
            change({
              against,
              version: role === 'published' ? undefined : key,
              theirs: undefined,
              with: undefined,
              ...FREE_SCALE,
            })
          }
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

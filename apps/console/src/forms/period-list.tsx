import type { PeriodDays } from '@nearblue/jobs/api';
import { count, countOf } from '../format';

const SHOWN_AT_EACH_END = 6;

/** The periods that the server understood. Of many, it shows the two ends. */
export function PeriodList({ periods }: { periods: PeriodDays[] }) {
  const hidden = periods.length - 2 * SHOWN_AT_EACH_END;
  const items = (some: PeriodDays[]) =>
    some.map(({ name, first, last }) => (
      <li key={name} title={`${first} to ${last}`}>
        {name}
      </li>
    ));
  const last = periods.reduce((latest, one) => (one.last > latest ? one.last : latest), '');
  return (
    <div className="form-periods">
      <p role="status">
        <strong>{countOf(periods.length, 'period')}</strong>, from {periods[0].first} to {last}
      </p>
      <ul aria-label="Periods">
        {hidden > 1 ? (
          <>
            {items(periods.slice(0, SHOWN_AT_EACH_END))}
            <li className="form-gap">{count(hidden)} more</li>
            {items(periods.slice(-SHOWN_AT_EACH_END))}
          </>
        ) : (
          items(periods)
        )}
      </ul>
    </div>
  );
}

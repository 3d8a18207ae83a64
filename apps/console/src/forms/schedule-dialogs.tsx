import type { Checked, PeriodDays, ScheduleSummary, Started } from '@nearblue/jobs/api';
import { useLocation } from 'wouter';
import { useAbilities, useAction } from '../api';
import { countOf } from '../format';
import { runLink } from '../links';
import { Dialog, Notice } from '../ui';
import { FlagField } from './flag-field';
import { PeriodList } from './period-list';
import { useCheck } from './use-check';
import { useFlagsInAddress } from './use-flags';

interface Props {
  schedule: ScheduleSummary;
  onClose: () => void;
}

export function Backfill({ schedule: { name, span, sensor, products }, onClose }: Props) {
  const [, navigate] = useLocation();
  const { temporalUp } = useAbilities();
  const [{ period }, setFlags] = useFlagsInAddress(['backfill', 'period']);
  const { data, error, fresh } = useCheck<Checked<PeriodDays[]>>('/schedule/backfill/check', {
    name,
    period,
  });
  const start = useAction<Started>('/schedule/backfill');
  const periods = data?.understood;
  const failure = error ?? start.error;
  return (
    <Dialog
      title={`Backfill ${name}`}
      onClose={onClose}
      action={
        <button
          type="button"
          className="primary"
          disabled={!temporalUp || !periods || !fresh || start.isPending}
          onClick={() =>
            start.mutate({ name, period }, { onSuccess: ({ run }) => navigate(runLink(run)) })
          }
        >
          Backfill {periods && countOf(periods.length, 'period')}
        </button>
      }
    >
      <p>
        Makes {products.join(', ')} of {sensor} for each {span} of a range, with the schedule's
        settings. Whatever is already done is reused.
      </p>
      <FlagField
        field={{
          name: 'period',
          label: 'Range',
          group: 'job',
          kind: 'text',
          help: 'years, dates or periods, such as 2003..2020 or 2012-01..2012-06',
        }}
        value={period}
        fault={data?.fault?.missing ? undefined : data?.fault}
        onChange={(value) => setFlags({ backfill: name, period: value })}
      />
      {periods && <PeriodList periods={periods} />}
      {failure && <Notice tone="failed">{failure.message}</Notice>}
    </Dialog>
  );
}

export function Delete({ schedule: { name }, onClose }: Props) {
  const { temporalUp } = useAbilities();
  const remove = useAction('/schedule/delete');
  return (
    <Dialog
      title={`Delete ${name}?`}
      onClose={onClose}
      action={
        <button
          type="button"
          className="primary danger"
          disabled={!temporalUp || remove.isPending}
          onClick={() => remove.mutate({ name }, { onSuccess: onClose })}
        >
          Delete the schedule
        </button>
      }
    >
      <p>
        Its settings cannot be brought back. Its products stay, and a run that has begun goes on. To
        stop it for a while, pause it instead.
      </p>
      {remove.error && <Notice tone="failed">{remove.error.message}</Notice>}
    </Dialog>
  );
}

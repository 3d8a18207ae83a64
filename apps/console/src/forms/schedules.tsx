import type { ScheduleList } from '@nearblue/jobs/api';
import { Plus } from 'lucide-react';
import { Link, Redirect, Route, Switch, useLocation, useSearchParams } from 'wouter';
import { useAbilities, useApi, useSession } from '../api';
import { Card, Empty, Loaded, Page } from '../ui';
import './forms.css';
import { ScheduleCard } from './schedule-card';
import { Backfill, Delete } from './schedule-dialogs';
import { EditSchedule, NewSchedule } from './schedule-form';

/** Temporal's listing lags a new schedule by a moment. */
const EVERY_MS = { usual: 5000, awaiting: 1000 };

function Listed({ schedules }: ScheduleList) {
  const [, navigate] = useLocation();
  const [params] = useSearchParams();
  const { readOnly } = useAbilities();
  const [backfilled, deleted] = ['backfill', 'delete'].map((action) =>
    schedules.find(({ name }) => !readOnly && name === params.get(action)),
  );
  const onClose = () => navigate('/schedules', { replace: true });
  if (schedules.length === 0)
    return (
      <Card>
        <Empty title="There is no schedule">
          A schedule keeps a sensor's current period and its last one up to date.
        </Empty>
      </Card>
    );
  return (
    <div className="schedule-list">
      {schedules.map((schedule) => (
        <ScheduleCard key={schedule.name} schedule={schedule} />
      ))}
      {backfilled && <Backfill schedule={backfilled} onClose={onClose} />}
      {deleted && <Delete schedule={deleted} onClose={onClose} />}
    </div>
  );
}

function List() {
  const saved = useSearchParams()[0].get('saved');
  const { readOnly } = useAbilities();
  const isDown = useSession().data?.temporal.up === false;
  const query = useApi<ScheduleList>(isDown ? undefined : '/schedules', {
    everyMs: (data) =>
      saved && !data?.schedules.some(({ name }) => name === saved)
        ? EVERY_MS.awaiting
        : EVERY_MS.usual,
  });
  return (
    <Page
      title="Schedules"
      lead="Runs that repeat. Times are in UTC."
      actions={
        !readOnly && (
          <Link href="/schedules/new" className="button primary">
            <Plus /> New schedule
          </Link>
        )
      }
    >
      {isDown ? (
        <Card>
          <Empty title="Schedules are kept in Temporal">They show again when it is back.</Empty>
        </Card>
      ) : (
        <Loaded query={query}>{(list) => <Listed {...list} />}</Loaded>
      )}
    </Page>
  );
}

export const Schedules = () => (
  <Switch>
    <Route path="/schedules" component={List} />
    <Route path="/schedules/new" component={NewSchedule} />
    <Route path="/schedules/edit" component={EditSchedule} />
    <Redirect to="/schedules" replace />
  </Switch>
);

import { Damage } from './damage';
import './overview.css';
import type { Board, CellState, Overview as Data } from '@nearblue/jobs/api';
import { Plus, RotateCw } from 'lucide-react';
import { Link, useSearchParams } from 'wouter';
import { useAbilities, useApi, useSession } from '../api';
import { count, utc } from '../format';
import { RerunButton } from '../rerun/rerun-button';
import { Card, Empty, Loaded, Page, Segments, Stat, ToneIcon } from '../ui';
import { Causes } from './causes';
import { CellCard } from './cell-card';
import { Grid, isWordy, type Place } from './grid';
import { NextRuns, OpenRuns, Queues, QueueWarnings } from './work';

const EVERY_MS = 2000;
const STATES: CellState[] = ['current', 'stale', 'running', 'failed', 'missing'];

const statesIn = ({ rows, periods }: Board) =>
  rows.flatMap(({ cells }) => periods.map((period) => cells[period]?.state ?? 'missing'));

/** Trouble on a board that is not in view must still be seen. */
function titleOf(board: Board): string {
  const troubled = statesIn(board).filter((state) => ['stale', 'failed'].includes(state)).length;
  return troubled > 0 ? `${board.title} (${troubled} stale or failed)` : board.title;
}

function Boards({ boards, comparedAt, withoutRuns }: Data) {
  const [params, setParams] = useSearchParams();
  const { readOnly, temporalUp } = useAbilities();
  const [sensor, period] = [params.get('sensor'), params.get('period')];
  const chosen = sensor && period ? { sensor, period } : undefined;
  const board = boards.find(({ kind }) => kind === params.get('periods')) ?? boards.at(0);
  if (!board)
    return (
      <Card>
        <Empty title="Nothing is published yet">
          {!readOnly && (
            <>
              <Link href="/new">Start a run</Link>, or fill this store with simulated products
              through <code>nearblue demo</code>.
            </>
          )}
        </Empty>
      </Card>
    );
  const states = statesIn(board);
  const choose = (place?: Place) => setParams({ periods: board.kind, ...place }, { replace: true });
  return (
    <>
      <dl className="stats" aria-label={`${board.title} by state`}>
        {STATES.map((state) => {
          const cells = states.filter((one) => one === state).length;
          const unknown = withoutRuns && state === 'running';
          return (
            <Stat
              key={state}
              tone={cells > 0 ? state : 'missing'}
              label={
                <>
                  {state === 'running' && cells === 0 ? <RotateCw /> : <ToneIcon tone={state} />}
                  <span className="capital">{state}</span>
                </>
              }
            >
              {unknown ? <small>unknown</small> : count(cells)}
            </Stat>
          );
        })}
      </dl>
      <Card
        title="Products by sensor and period"
        actions={
          boards.length > 1 && (
            <Segments
              label="Kind of period"
              choices={Object.fromEntries(boards.map((one) => [one.kind, titleOf(one)]))}
              value={board.kind}
              onChange={(periods) => setParams({ periods })}
            />
          )
        }
      >
        <Grid key={board.kind} board={board} chosen={chosen} onChoose={choose} />
        {!isWordy(board) && <Causes board={board} />}
        {withoutRuns && temporalUp && <small>Runs are not shown. {withoutRuns}</small>}
        {comparedAt && (
          <small>
            What NASA, the atmosphere or the orbits hold is as of {utc(comparedAt)} or later. A
            rerun looks again.
          </small>
        )}
      </Card>
      {chosen && <CellCard {...chosen} onClose={() => choose()} />}
    </>
  );
}

export function Overview() {
  const overview = useApi<Data>('/overview', { everyMs: EVERY_MS });
  const { readOnly } = useAbilities();
  return (
    <Page
      title="Overview"
      lead={<code>{useSession().data?.store}</code>}
      actions={
        !readOnly && (
          <>
            {Boolean(overview.data?.boards.length) && (
              <RerunButton>
                <RotateCw />
                Rerun what is stale
              </RerunButton>
            )}
            <Link href="/new" className="button primary">
              <Plus />
              New run
            </Link>
          </>
        )
      }
    >
      <QueueWarnings />
      {overview.data && <Damage {...overview.data} />}
      <Loaded query={overview}>{(data) => <Boards {...data} />}</Loaded>
      <div className="columns">
        <OpenRuns />
        <Queues />
        <NextRuns />
      </div>
    </Page>
  );
}

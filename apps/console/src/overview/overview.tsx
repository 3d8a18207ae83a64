import './overview.css';
import type { Board, CellState, Overview as Data, RecordList } from '@nearblue/jobs/api';
import { ChevronLeft, Plus, RotateCw } from 'lucide-react';
import { Link } from 'wouter';
import { useAbilities, useApi, useSession } from '../api';
import { count, countOf, utc } from '../format';
import { RerunButton } from '../rerun/rerun-button';
import { Card, Empty, Loaded, Notice, Page, Segments, Stat, ToneIcon } from '../ui';
import { useQueryParams } from '../use-params';
import { Causes } from './causes';
import { CellCard } from './cell-card';
import { Damage } from './damage';
import { Grid, type Place } from './grid';
import { NextRuns, OpenRuns, Queues, QueueWarnings } from './work';
import { columnsOf } from './years';

const [EVERY_MS, RECORDS_EVERY_MS] = [2000, 30_000];
const STATES: CellState[] = ['current', 'stale', 'running', 'failed', 'missing'];

const NOTHING_CHOSEN = { sensor: '', period: '', state: '', within: '' };

const statesIn = ({ rows, periods }: Board) =>
  rows.flatMap(({ cells }) => periods.map((period) => cells[period]?.state ?? 'missing'));

/** Trouble on a board that is not in view must still be seen. */
function titleOf(board: Board): string {
  const troubled = statesIn(board).filter((state) => ['stale', 'failed'].includes(state)).length;
  return troubled > 0 ? `${board.title} (${troubled} stale or failed)` : board.title;
}

function Boards({ boards, comparedAt, readAt, withoutRuns }: Data) {
  const [params, change] = useQueryParams();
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
  const only = STATES.find((state) => state === params.get('state'));
  const within = params.get('within') ?? '';
  const opened = within === '' ? [] : columnsOf(board, within);
  const show = (changes: Partial<Record<string, string>>, replace = false) =>
    change({ periods: board.kind, ...changes }, { replace });
  const choose = (place?: Place) => show({ sensor: place?.sensor, period: place?.period }, true);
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
              <button
                type="button"
                className="cover"
                aria-pressed={state === only}
                onClick={() => show({ state: state === only ? undefined : state }, true)}
              >
                {unknown ? <small>unknown</small> : count(cells)}
                <span className="unseen"> {state}</span>
              </button>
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
              onChange={(periods) => change({ periods, ...NOTHING_CHOSEN })}
            />
          )
        }
      >
        {opened.length > 0 && (
          <div className="row">
            <button type="button" className="small" onClick={() => show({ within: undefined })}>
              <ChevronLeft />
              All years
            </button>
          </div>
        )}
        {only && <Causes key={only} {...{ board, only }} onChoose={choose} />}
        <Grid
          key={`${board.kind} ${within}`}
          {...{ board, chosen, columns: opened.length > 0 ? opened : columnsOf(board) }}
          onChoose={choose}
          onOpen={(name) => show({ within: name })}
        />
        {!only && <Causes board={board} onChoose={choose} />}
        {readAt && <small>The products are as of {utc(readAt)}, and are being read again.</small>}
        {withoutRuns && temporalUp && <small>Runs are not shown. {withoutRuns}</small>}
        {comparedAt && (
          <small>
            What NASA, the atmosphere or the orbits hold is as of {utc(comparedAt)} or later. A
            rerun looks again.
          </small>
        )}
      </Card>
      {chosen && (
        <CellCard key={Object.values(chosen).join()} {...chosen} onClose={() => choose()} />
      )}
    </>
  );
}

function StaleRecords({ records }: RecordList) {
  const names = records.filter(({ state }) => state === 'stale').map(({ name }) => name);
  if (names.length === 0) return null;
  return (
    <Notice tone="stale">
      <Link href="/records">{countOf(names.length, 'record is', 'records are')} stale</Link>:{' '}
      {names.join(', ')}.
    </Notice>
  );
}

export function Overview() {
  const overview = useApi<Data>('/overview', { everyMs: EVERY_MS });
  const { records = [] } = useApi<RecordList>('/records', { everyMs: RECORDS_EVERY_MS }).data ?? {};
  const { readOnly } = useAbilities();
  return (
    <Page
      title="Overview"
      lead={<code>{useSession().data?.store}</code>}
      actions={
        !readOnly && (
          <>
            {(overview.data?.boards.length ?? 0) + records.length > 0 && (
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
      <StaleRecords records={records} />
      <Loaded query={overview}>{(data) => <Boards {...data} />}</Loaded>
      <div className="columns">
        <OpenRuns />
        <Queues />
        <NextRuns />
      </div>
    </Page>
  );
}

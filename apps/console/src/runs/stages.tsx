// An open workflow, stage by stage.
import type { Work } from '@nearblue/jobs/api';
import { duration, significant } from '../format';
import { Meter, Notice, ToneIcon } from '../ui';
import { outOf } from './run-parts';

/** An outage fails many activities alike. */
const distinct = (retrying: Work['retrying']) => [
  ...new Map(retrying.map((one) => [`${one.activity} ${one.error}`, one])),
];

export function Stages({ work: { stages, parts, training, retrying } }: { work: Work }) {
  const below = training
    ? [
        {
          name: training.network,
          stage: `validation loss ${significant(training.validationLoss)}`,
          done: training.epoch,
          total: training.epochs,
        },
      ]
    : parts;
  return (
    <>
      <ol className="stages">
        {stages.map(({ stage, done, total, seconds, open, leftSeconds }, i) => (
          <li key={i} data-tone={open ? 'running' : 'current'}>
            <ToneIcon tone={open ? 'running' : 'current'} />
            <span className="stage">{stage}</span>
            <Meter label={stage} done={open ? done : 1} total={open ? total : 1} />
            <span className="number">{outOf({ done, total })}</span>
            <span className="number muted">
              {duration(seconds)}
              {leftSeconds !== undefined && `, about ${duration(leftSeconds)} left`}
            </span>
          </li>
        ))}
        {below.map((part) => (
          <li key={part.name} className="muted">
            <span />
            <span>
              {part.name}: {part.stage}
            </span>
            <Meter label={part.name} done={part.done} total={part.total} />
            <span className="number">{outOf(part)}</span>
          </li>
        ))}
      </ol>
      {distinct(retrying).map(([key, { activity, attempt, error }]) => (
        <Notice key={key} tone="stale">
          {activity} is on its try {attempt}: {error}
        </Notice>
      ))}
    </>
  );
}

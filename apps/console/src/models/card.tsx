// What a model is, how it was made and how it scored.
import type { ModelDetails } from '@nearblue/jobs/api';
import { count, utc } from '../format';
import { Badge, Card, Facts } from '../ui';
import { figure } from './figures';
import { DataName, ModelLink, ORIGINS } from './labels';

/** The facts that bound its use. */
const LIMITS = ['Valid input', 'Uncertainty', 'Radiances'];
/** The page's heading and the curves have these. */
const SHOWN_ELSEWHERE = ['Model', 'Validation loss'];

const factsOf = ({ facts }: ModelDetails, wanted: (label: string) => boolean) =>
  Object.fromEntries(
    Object.entries(facts)
      .filter(([label]) => wanted(label))
      .map(([label, lines]) => [label, lines.map((line, i) => <div key={i}>{line}</div>)]),
  );

export function Scores({ scores, results }: ModelDetails) {
  const measures = Object.keys(scores.at(0)?.figures ?? {});
  return (
    <Card title="Scores, as of its training">
      <div className="scroll" tabIndex={0} role="group" aria-label="Scores">
        <table className="scores">
          <thead>
            <tr>
              <th rowSpan={2}>Data</th>
              <th rowSpan={2} className="number">
                N
              </th>
              {measures.map((measure) => (
                <th key={measure} colSpan={results.length} scope="colgroup">
                  {measure}
                </th>
              ))}
            </tr>
            <tr>
              {measures.map((measure) =>
                results.map((result) => (
                  <th key={measure + result} className="number">
                    {result}
                  </th>
                )),
              )}
            </tr>
          </thead>
          <tbody>
            {scores.map(({ name, simulated, heldOut, n, figures }) => (
              <tr key={name}>
                <th scope="row">
                  <DataName {...{ name, simulated }} />{' '}
                  {!heldOut && <Badge tone="stale">not validation</Badge>}
                </th>
                <td className="number">{count(n)}</td>
                {measures.map((measure) =>
                  results.map((result, r) => (
                    <td key={measure + result} className={r === 0 ? 'number first' : 'number'}>
                      {figure(figures[measure]?.[r])}
                    </td>
                  )),
                )}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </Card>
  );
}

export function Making(model: ModelDetails) {
  const { origin, trainedAt, history } = model;
  return (
    <div className="columns">
      <Card title="How it was trained">
        <Facts
          facts={{
            From: ORIGINS[origin],
            Data: <DataName name={model.fittedTo} simulated={model.simulated} />,
            Finished: trainedAt ? utc(trainedAt) : undefined,
            ...factsOf(model, (label) => ![...LIMITS, ...SHOWN_ELSEWHERE].includes(label)),
          }}
        />
      </Card>
      <div className="stack">
        <Card title="Limits">
          <Facts facts={factsOf(model, (label) => LIMITS.includes(label))} />
        </Card>
        <Card title="Promotions">
          {history.length === 0 && <p className="muted">None in this store.</p>}
          {[...history].reverse().map(({ at, action, from, to, forced }) => (
            <p key={at}>
              <small>{utc(at)}</small> {action === 'promote' ? 'Promotion' : 'Rollback'} from{' '}
              <ModelLink id={from} /> to <ModelLink id={to} />{' '}
              {forced && <Badge tone="stale">failed the promotion check</Badge>}
            </p>
          ))}
        </Card>
      </div>
    </div>
  );
}

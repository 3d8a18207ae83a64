// The promotion gate's verdict, and its trials side by side.
import type { Figures, GateReport } from '@nearblue/jobs/api';
import { count } from '../format';
import { Badge, Notice } from '../ui';
import { changeOf, figure, signedPercent } from './figures';
import { DataName, NO_MODEL, Notes } from './labels';

export function GateVerdict({ gate: { passed, refusal, current, trials } }: { gate: GateReport }) {
  if (!passed) return <Notice tone="failed">It fails the promotion check. {refusal}.</Notice>;
  const why =
    trials.length > 0
      ? 'It is within the limits on every set.'
      : current === NO_MODEL
        ? 'No model is in use, so there is none to compare it with.'
        : 'A model of real radiances may always replace one of simulated ones.';
  return <Notice tone="current">It passes the promotion check. {why}</Notice>;
}

/** Two errors as bars from zero, the larger at full length. */
function Pair({ current, candidate }: Record<'current' | 'candidate', Figures[number]>) {
  const most = Math.max(current ?? 0, candidate ?? 0) || 1;
  const change = changeOf(current, candidate);
  return (
    <>
      <td className="number">{figure(current)}</td>
      <td className="number">{figure(candidate)}</td>
      <td className="number">{change === undefined ? '–' : signedPercent(change)}</td>
      <td className="bars" aria-hidden>
        {[current, candidate].map((error, i) => (
          <div
            key={i}
            data-series={i === 0 ? 'other' : 'own'}
            style={{ width: `${(100 * (error ?? 0)) / most}%` }}
          />
        ))}
      </td>
    </>
  );
}

export function GateTrials({ gate: { trials, results, measure, notes } }: { gate: GateReport }) {
  if (trials.length === 0) return null;
  return (
    <>
      <div className="scroll" tabIndex={0}>
        <table aria-label="The promotion check's trials" className="trials">
          <thead>
            <tr>
              <th>Trial</th>
              <th>Result</th>
              <th className="number">
                <i data-series="other" /> {measure} in use
              </th>
              <th className="number">
                <i data-series="own" /> Of the candidate
              </th>
              <th className="number">Change</th>
              <td aria-hidden />
            </tr>
          </thead>
          {trials.map(({ name, simulated, n, failure, current, candidate }, t) => (
            <tbody key={t}>
              {results.map((result, r) => (
                <tr key={result}>
                  {r === 0 && (
                    <th scope="rowgroup" rowSpan={results.length}>
                      <div className="trial">
                        <span>
                          <DataName {...{ name, simulated }} />
                        </span>
                        <span className="row">
                          <Badge tone={failure ? 'failed' : 'current'}>
                            {failure ? 'worse' : 'passes'}
                          </Badge>

                          <small>N = {count(n)}</small>
                        </span>
                      </div>
                    </th>
                  )}
                  <td className="nowrap">{result}</td>
                  <Pair current={current[r]} candidate={candidate[r]} />
                </tr>
              ))}
            </tbody>
          ))}
        </table>
      </div>
      <Notes notes={notes} />
    </>
  );
}

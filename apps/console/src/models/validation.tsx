// Estimates against known values, on data that the models have not met.
import type { Scatter, Validation } from '@nearblue/jobs/api';
import { dot, frame, line } from '@observablehq/plot';
import { useApi, withParams } from '../api';
import { count, typeset } from '../format';
import { Badge, Card, Empty, Loaded, Segments } from '../ui';
import { axisOver, rangeOf, type Range } from './axes';
import { Chart, COLOURS, type Drawing } from '../ui/chart';
import { figure } from './figures';
import { Notes } from './labels';
import { useParam } from '../use-params';

type DataSet = Validation['sets'][number];

function Panel(props: {
  scatter: Scatter;
  title: string;
  known: string;
  range: Range;
  fill: string;
}) {
  const { scatter, title, known, range, fill } = props;
  const { points, logarithmic, n, figures } = scatter;
  const units = typeset(scatter.units);
  const draw: Drawing = (rem) => ({
    x: axisOver(range, logarithmic, `${known} (${units})`),
    y: axisOver(range, logarithmic, `Estimated (${units})`),
    marks: [
      frame({ stroke: 'var(--line)' }),
      dot(points, { r: rem / 7, fill, fillOpacity: points.length > 200 ? 0.45 : 0.8 }),
      line(
        range.map((end) => [end, end]),
        { stroke: 'var(--ink)', strokeWidth: rem / 16 },
      ),
    ],
  });
  const of = logarithmic ? ' of log₁₀' : '';
  const statistics = {
    N: count(n),
    'MARD %': figure(figures.mardPercent),
    [`RMSE${of}`]: figure(figures.rmse),
    [`Bias${of}`]: figure(figures.bias),
    [`R²${of}`]: figures.r2?.toFixed(3) ?? '–',
  };
  return (
    <figure className="panel">
      <h3>{title}</h3>
      {points.length > 0 ? (
        <Chart
          label={`${title}: estimated against ${known.toLowerCase()}`}
          ratio={0.88}
          draw={draw}
        />
      ) : (
        <Empty title="Nothing to compare" />
      )}
      <dl className="statistics">
        {Object.entries(statistics).map(([name, value]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd>{value}</dd>
          </div>
        ))}
      </dl>
    </figure>
  );
}

/** A row for each model. Those of one result have the same axes. */
function Panels({ set: { models, known } }: { set: DataSet }) {
  const ranges = models[0].scatters.map(({ logarithmic }, r) =>
    rangeOf(
      models.flatMap(({ scatters }) => scatters[r].points.flat()),
      logarithmic,
    ),
  );
  return models.map(({ id, scatters }, m) => (
    <div key={m} className="panels" role="group" aria-label={id}>
      {scatters.map((scatter, r) => (
        <Panel
          key={scatter.label}
          {...{ scatter, known }}
          title={
            models.length > 1
              ? `${scatter.label}, ${m === 0 ? 'candidate' : 'in use'}`
              : scatter.label
          }
          range={ranges[r]}
          fill={m === 0 ? COLOURS.own : COLOURS.other}
        />
      ))}
    </div>
  ));
}

function Sets({ sets, notes }: Validation) {
  const [chosen, choose] = useParam('set');
  const at = sets[Number(chosen)] ? Number(chosen) : 0;
  const set = sets.at(at);
  if (!set) return <Empty title="There is nothing to validate it on">{notes.join(' ')}</Empty>;
  return (
    <>
      <div className="row">
        <Segments<string>
          label="Data"
          choices={Object.fromEntries(sets.map(({ name }, i) => [i, name]))}
          value={String(at)}
          onChange={choose}
        />
        {set.simulated ? (
          <Badge tone="simulated" />
        ) : (
          <span className="badge" data-tone="current">
            {set.known.toLowerCase()}
          </span>
        )}
        <small>
          None of it was trained on. The line is 1:1. The points are a sample, and the figures are
          of all N.
        </small>
      </div>
      <Panels set={set} />
      <Notes notes={notes} />
    </>
  );
}

export function ValidationPlots({ id, against }: { id: string; against?: string }) {
  const query = useApi<Validation>(withParams('/models/validation', { id, against }));
  return (
    <Card title="Validation">
      <Loaded query={query}>{(validation) => <Sets {...validation} />}</Loaded>
    </Card>
  );
}

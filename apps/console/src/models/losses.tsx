// Training and validation loss by epoch, for each network of one model or two.
import type { Losses, ModelDetails } from '@nearblue/jobs/api';
import { dot, frame, line } from '@observablehq/plot';
import { significant } from '../format';
import { Card, Empty } from '../ui';
import { axisOver, evenTicks, rangeOf } from './axes';
import { Chart, COLOURS, type Drawing } from '../ui/chart';

type Curve = Losses & { series: keyof typeof COLOURS };

const byEpoch = (losses: number[]) => losses.map((loss, i) => [i + 1, loss]);

const keptIn = ({ validation, keptEpoch, stoppedEarly }: Losses) =>
  `${significant(validation[keptEpoch - 1] ?? NaN, 4)} at epoch ${keptEpoch} of ${validation.length}${stoppedEarly ? ', where it stopped early' : ''}`;

function Network({ name, curves }: { name: string; curves: Curve[] }) {
  const losses = curves.flatMap(({ training, validation }) => [...training, ...validation]);
  const logarithmic = losses.every((loss) => loss > 0);
  const epochs = Math.max(2, ...curves.map(({ validation }) => validation.length));
  const draw: Drawing = (rem) => ({
    x: {
      ...axisOver([1, epochs], false, 'Epoch'),
      ticks: evenTicks([1, epochs], 1),
      inset: rem / 2,
    },
    y: axisOver(
      rangeOf(losses, logarithmic),
      logarithmic,
      logarithmic ? 'Loss, log scale' : 'Loss',
    ),
    marks: [
      frame({ stroke: 'var(--line)' }),
      curves.map(({ training, validation, keptEpoch, series }) => {
        const stroke = COLOURS[series];
        return [
          line(byEpoch(training), {
            stroke,
            strokeWidth: rem / 11,
            strokeDasharray: `${rem / 4} ${rem / 4}`,
          }),
          line(byEpoch(validation), { stroke, strokeWidth: rem / 7 }),
          dot(byEpoch(validation).slice(keptEpoch - 1, keptEpoch), {
            r: rem / 3.2,
            fill: stroke,
            stroke: 'var(--surface)',
          }),
        ];
      }),
    ],
  });
  return (
    <figure className="panel">
      <h3>{name}</h3>
      <Chart label={`Training and validation loss of ${name}, by epoch`} ratio={0.6} draw={draw} />
      <figcaption>
        {curves.map((curve) => (
          <div key={curve.series}>
            <i data-series={curve.series} /> {keptIn(curve)}
          </div>
        ))}
      </figcaption>
    </figure>
  );
}

export function LossCurves({ model, inUse }: { model: ModelDetails; inUse?: ModelDetails }) {
  const curves = [
    ...(inUse?.curves ?? []).map((curve): Curve => ({ ...curve, series: 'other' })),
    ...model.curves.map((curve): Curve => ({ ...curve, series: 'own' })),
  ].filter(({ validation }) => validation.length > 0);
  const networks = [...new Set(curves.map(({ network }) => network))];
  const legend = (
    <div className="legend">
      {inUse && (
        <>
          <span>
            <i data-series="other" /> In use
          </span>
          <span>
            <i data-series="own" /> Candidate
          </span>
        </>
      )}
      <span>
        <i className="dashed" /> Training
      </span>
      <span>
        <i className="solid" /> Validation
      </span>
      <span>
        <i /> The epoch that was kept
      </span>
    </div>
  );
  return (
    <Card title="Loss curves" actions={networks.length > 0 && legend}>
      {networks.length === 0 && <Empty title="The card has no record of its training" />}
      <div className="panels">
        {networks.map((name) => (
          <Network
            key={name}
            name={name}
            curves={curves.filter(({ network }) => network === name)}
          />
        ))}
      </div>
      {inUse && (
        <small>
          Each loss is on that model's own data, so only the promotion check can say which is
          better.
        </small>
      )}
    </Card>
  );
}

// The whole series of the pinned cell or the region, with its trend.
import type { RecordMap, RecordSeries } from '@nearblue/jobs/api';
import { Download, X } from 'lucide-react';
import { useCallback, useState } from 'react';
import { useApi, withParams } from '../api';
import { countOf, significant, typeset } from '../format';
import { regionInAddress, type Address, type Change } from '../map/address';
import { whereIs } from '../map/words';
import { Tick } from '../ui/tick';
import { Badge, Loaded, Segments } from '../ui';
import { Chart } from '../ui/chart';
import { seriesPlot, sensorYears } from './series-plot';

function Trend({ trend, changeUnits }: RecordSeries) {
  if (!trend) return 'Too few years have a value for a trend.';
  // To the place of the interval's second digit.
  const decimals = Math.min(12, Math.max(0, 1 - Math.floor(Math.log10(trend.unc))));
  const figure = (value: number) => <data value={value}>{value.toFixed(decimals)}</data>;
  return (
    <>
      Trend{' '}
      <strong>
        {trend.trend > 0 && '+'}
        {figure(trend.trend)} ± {figure(trend.unc)}
      </strong>{' '}
      {changeUnits === '1' ? '' : typeset(changeUnits)} a decade (95% interval), p ={' '}
      <data value={trend.p}>{significant(trend.p, 2)}</data>
    </>
  );
}

function Drawn({ series, anomalies }: { series: RecordSeries; anomalies: boolean }) {
  const draw = useCallback(
    (rem: number) => seriesPlot(series, anomalies, rem),
    [series, anomalies],
  );
  const years = sensorYears(series).map(
    ({ sensor, first, last }) => `${sensor} ${first} to ${last}`,
  );
  return (
    <>
      <p>
        <output aria-label="Trend">
          <Trend {...series} />
        </output>{' '}
        {series.simulated && <Badge tone="simulated" />}
      </p>
      <Chart label={`The series of ${series.variable}, from ${years.join(', ')}`} draw={draw} />
      {series.warnings.length > 0 && <small>Warning: {series.warnings.join('; ')}.</small>}
    </>
  );
}

interface Props {
  name: string;
  map: RecordMap;
  points: number[][];
  address: Address;
  change: Change;
}

export function Series({ name, map, points, address, change }: Props) {
  const goodOnly = address.series === 'good';
  const asked = { name, of: map.variable, points: regionInAddress(points), goodOnly };
  const query = useApi<RecordSeries>(withParams('/records/series', asked));
  const [shown, setShown] = useState<'values' | 'anomalies'>('values');
  const [[lat, lon], cells] = [points[0], query.data?.cells];
  const place =
    points.length === 1
      ? `at ${whereIs({ lat, lon })}`
      : `over ${cells ? countOf(cells, 'cell') : 'the region'}`;
  return (
    <section className="record-series stack" aria-label="Series">
      <div className="heading">
        <h2>
          {map.variable} {place}
        </h2>
        <div className="row">
          <Tick checked={goodOnly} onChange={(on) => change({ series: on ? 'good' : undefined })}>
            Leave out flagged values
          </Tick>
          <Segments
            {...{ label: 'Series of', value: shown, onChange: setShown }}
            choices={{ values: 'Values', anomalies: 'Anomalies' }}
          />
          {query.data && (
            <a
              className="button small"
              href={withParams('/api/records/series.csv', asked)}
              download
            >
              <Download />
              CSV
            </a>
          )}
          <button
            type="button"
            className="plain small"
            aria-label="Close the series"
            onClick={() => change({ pin: undefined, region: undefined })}
          >
            <X />
          </button>
        </div>
      </div>
      <Loaded query={query}>
        {(series) => <Drawn series={series} anomalies={shown === 'anomalies'} />}
      </Loaded>
    </section>
  );
}

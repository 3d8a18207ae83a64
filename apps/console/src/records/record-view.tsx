// One record: its maps, and below them the series of a cell or a region.
import '../map/map.css';
import '../map/strip.css';
import './records.css';
import type { RecordMap, RecordView as View } from '@nearblue/jobs/api';
import { PenTool } from 'lucide-react';
import { useEffect, useState } from 'react';
import { useApi, withParams } from '../api';
import { FREE_SCALE, numbersIn, regionIn, regionInAddress, useAddress } from '../map/address';
import { centreAt } from '../map/cells';
import { held } from '../map/colouring';
import { PlaceCard } from '../map/place-card';
import { pythonFor } from '../map/python';
import { Range } from '../map/range';
import { Seasons } from '../map/seasons';
import { plain, Select } from '../map/select';
import { Stage } from '../map/stage';
import { flaggedIn, noValueIn, type Subject } from '../map/subject';
import { ASK_EVERY_MS, useColouring } from '../map/use-subject';
import { Card, Loaded, Notice, Segments, Snippet } from '../ui';
import { RecordBadge, RecordState, useRecords } from './record-state';
import { Series } from './series';
import { TrendNotice } from './trend-notice';

const VIEWS: Record<View, string> = {
  values: 'Values',
  climatology: 'Climatology',
  anomaly: 'Anomaly',
  trend: 'Trend',
};

const everyMs = (map?: RecordMap) => (map?.trend.state === 'running' ? 500 : ASK_EVERY_MS);

function subjectOf(product: RecordMap, flagged?: string): Subject {
  const layer =
    product.variables.find(({ name }) => name === product.pictured) ?? product.variables[0];
  const isChange = product.view === 'anomaly' || product.view === 'trend';
  return { product, layer, percent: false, isChange, flagged: flaggedIn(layer, flagged) };
}

export function RecordView() {
  const [address, change] = useAddress();
  const { name = '', variable, view = 'trend', period } = address;
  const asked = { name, of: variable, view, step: period };
  const query = useApi<RecordMap>(withParams('/records/map', asked), { everyMs, keep: true });
  const record = useRecords().data?.records.find((one) => one.name === name);
  const [drawing, setDrawing] = useState(false);
  const map = query.data;
  const subject = map && subjectOf(map, address.flagged);
  const { colouring, empty } = useColouring(subject, address);
  useEffect(() => void (document.title = `${name} · nearblue`), [name]);

  const [pinned, region] = [numbersIn(address.pin, 2), regionIn(address.region)];
  const pin = map && pinned && centreAt(map, pinned);
  const points = region ?? (pin && [pin]);
  function onDrawn(corners: number[][]) {
    setDrawing(false);
    change({ region: regionInAddress(corners), pin: undefined });
  }
  return (
    <div className="map-view">
      <div className="map-panel">
        <Card>
          <div className="heading">
            <h1>The record {name}</h1>
            <div className="row">{record && <RecordBadge record={record} />}</div>
          </div>
          {map && (
            <>
              <Select
                label="Variable"
                value={map.variable}
                options={map.choices.map(plain)}
                onChange={(chosen) => change({ variable: chosen, ...FREE_SCALE })}
              />
              {map.trend.state === 'stored' && (
                <Segments
                  {...{ label: 'Map of', choices: VIEWS, value: map.view }}
                  onChange={(chosen) => change({ view: chosen, ...FREE_SCALE })}
                />
              )}
              <TrendNotice {...{ name, map }} />
            </>
          )}
          {empty && subject && <Notice tone="missing">{noValueIn(subject)}</Notice>}
        </Card>
        {subject && (
          <PlaceCard {...{ subject, address, change }} takesBox>
            <button type="button" aria-pressed={drawing} onClick={() => setDrawing(!drawing)}>
              <PenTool />
              {drawing ? 'Stop drawing' : 'Draw a region'}
            </button>
            {drawing && <small>Click each corner, and the first one again to close it.</small>}
          </PlaceCard>
        )}
        {colouring?.scale && <Range {...{ address, change }} scale={colouring.scale} />}
        {record && (
          <Card title="Provenance">
            <RecordState record={record} />
          </Card>
        )}
        {map && (
          <Card title="Open in xarray">
            <Snippet label="the Python code">{pythonFor(map, map.pictured, pin)}</Snippet>
          </Card>
        )}
      </div>
      <div className="map-stage record-stage">
        <Loaded query={query}>
          {(shown) => (
            <Stage
              {...{ subject: subjectOf(shown, address.flagged), colouring, pin, address, change }}
              waiting={query.isPlaceholderData}
              onMove={(at) => change({ at }, { replace: true })}
              onDrawn={drawing ? onDrawn : undefined}
            >
              {shown.step && (
                <Seasons
                  periods={shown.steps}
                  period={period && shown.steps.includes(period) ? period : shown.step}
                  onChange={(step) =>
                    change(
                      { period: step, ...(!empty && held(colouring?.scale)) },
                      { replace: true },
                    )
                  }
                />
              )}
            </Stage>
          )}
        </Loaded>
        {map && points && <Series {...{ name, map, points, address, change }} />}
      </div>
    </div>
  );
}

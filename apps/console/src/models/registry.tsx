// Every model, by name and sensor.
import type { ModelSummary, Registry } from '@nearblue/jobs/api';
import { Link } from 'wouter';
import { useApi } from '../api';
import { Card, Empty, Loaded, Notice, Page, Segments, Stat } from '../ui';
import { DataName, modelLink, ModelLink, ORIGINS, StateBadge } from './labels';
import { MoveButton, useMoves, type Ask } from './moves';
import { useParam } from '../use-params';

const EVERY_MS = 15_000;
const STATES: ModelSummary['state'][] = ['in use', 'candidate', 'replaced', 'spare'];
const HEADINGS = ['Sensor', 'Model', 'State', 'From', 'Fitted to', 'Preset', 'Trained'];

type Slot = Registry['slots'][number];

const distinct = (names: string[]) => [...new Set(names)];

function SlotRows({ slot, ask }: { slot: Slot; ask: Ask }) {
  const { name, sensor, promoted } = slot;
  const models = STATES.flatMap((state) =>
    slot.models.filter((one) => one.state === state).reverse(),
  );
  const isLost = promoted !== undefined && models.every(({ id }) => id !== promoted);
  const heading = (
    <th scope="rowgroup" rowSpan={models.length + Number(isLost)} className="nowrap">
      {sensor}
    </th>
  );
  const rollBack = <MoveButton small ask={ask} move={{ name, sensor }} />;
  return (
    <tbody>
      {isLost && (
        <tr>
          {heading}
          <td colSpan={HEADINGS.length - 1}>
            The promoted model <code>{promoted}</code> is lost or damaged. Restore it, or roll back.
          </td>
          <td className="number">{rollBack}</td>
        </tr>
      )}
      {models.map((model, i) => (
        <tr key={model.id} data-state={model.state}>
          {i === 0 && !isLost && heading}
          <td>
            <ModelLink id={model.id} />
          </td>
          <td>
            <StateBadge state={model.state} />
          </td>
          <td>{ORIGINS[model.origin]}</td>
          <td>
            <DataName name={model.fittedTo} simulated={model.simulated} />
          </td>
          <td>{model.preset || '–'}</td>
          <td className="nowrap">{model.trainedAt.slice(0, 10) || '–'}</td>
          <td className="number">
            {model.id === promoted && rollBack}
            {model.state !== 'in use' && (
              <>
                <Link
                  className="button small"
                  href={modelLink(model.id, 'compare')}
                  aria-label={`Compare ${model.id}`}
                >
                  Compare
                </Link>{' '}
                <MoveButton small ask={ask} move={{ id: model.id }} />
              </>
            )}
          </td>
        </tr>
      ))}
    </tbody>
  );
}

function Slots({ slots, ask }: { slots: Slot[]; ask: Ask }) {
  if (slots.length === 0) return <Empty title="There is no model for this sensor" />;
  const models = slots.flatMap((slot) => slot.models);
  const [inUse, candidates] = STATES.map((state) => models.filter((one) => one.state === state));
  return (
    <>
      <dl className="stats">
        <Stat label="In use" tone="current">
          {inUse.length}
        </Stat>
        <Stat label="Promoted in this store">
          {slots.filter(({ promoted }) => promoted).length}
        </Stat>
        <Stat label="Candidates" tone={candidates.length > 0 ? 'running' : undefined}>
          {candidates.length}
        </Stat>
        <Stat label="In the registry">{models.length}</Stat>
      </dl>
      {distinct(slots.map(({ name }) => name)).map((name) => (
        <Card key={name} title={name}>
          <div className="scroll">
            <table className="registry">
              <thead>
                <tr>
                  {HEADINGS.map((heading) => (
                    <th key={heading}>{heading}</th>
                  ))}
                  <th>
                    <span className="unseen">Actions</span>
                  </th>
                </tr>
              </thead>
              {slots
                .filter((slot) => slot.name === name)
                .map((slot) => (
                  <SlotRows key={slot.sensor} slot={slot} ask={ask} />
                ))}
            </table>
          </div>
        </Card>
      ))}
    </>
  );
}

export function RegistryView() {
  const query = useApi<Registry>('/models', { everyMs: EVERY_MS });
  const [sensor, setSensor] = useParam('sensor');
  const { ask, moves } = useMoves();
  const sensors = distinct(query.data?.slots.map((slot) => slot.sensor) ?? []);
  const choices = { '': 'All', ...Object.fromEntries(sensors.map((id) => [id, id])) };
  return (
    <Page
      title="Models"
      lead={
        <>
          One of each name is in use for each sensor. <code>nearblue train</code> and{' '}
          <code>nearblue models import</code> add candidates.
        </>
      }
      actions={
        <Segments<string> label="Sensor" choices={choices} value={sensor} onChange={setSensor} />
      }
    >
      {moves}
      <Loaded query={query}>
        {({ slots, warnings }) => (
          <>
            {warnings.map((warning) => (
              <Notice key={warning} tone="stale">
                {warning}
              </Notice>
            ))}
            <Slots slots={slots.filter((slot) => [slot.sensor, ''].includes(sensor))} ask={ask} />
          </>
        )}
      </Loaded>
    </Page>
  );
}

// One model: its card, its validation, and how it compares with the one in use.
import type { GateReport, ModelDetails } from '@nearblue/jobs/api';
import { Link } from 'wouter';
import { useApi, withParams } from '../api';
import { Badge, Card, Empty, Loaded, Page, Segments } from '../ui';
import { Making, Scores } from './card';
import { GateTrials, GateVerdict } from './gate';
import { ModelLink, StateBadge } from './labels';
import { LossCurves } from './losses';
import { MoveButton, useMoves } from './moves';
import { useParam } from '../use-params';
import { ValidationPlots } from './validation';

const TABS = { '': 'Card', validation: 'Validation', compare: 'Against the model in use' };

const useCard = (id?: string) => useApi<ModelDetails>(id && withParams('/models/card', { id }));

function Comparison({ model }: { model: ModelDetails }) {
  const gate = useApi<GateReport>(withParams('/models/gate', { id: model.id }));
  const inUse = useCard(model.inUse);
  return (
    <>
      <Card
        title="The promotion check"
        actions={
          model.inUse && (
            <span className="muted">
              In use: <ModelLink id={model.inUse} />
            </span>
          )
        }
      >
        <Loaded query={gate}>
          {(report) => (
            <>
              <GateVerdict gate={report} />
              <GateTrials gate={report} />
            </>
          )}
        </Loaded>
      </Card>
      {inUse.data && <LossCurves model={model} inUse={inUse.data} />}
      {model.inUse && <ValidationPlots id={model.id} against={model.inUse} />}
    </>
  );
}

function Tab({ tab, model }: { tab: string; model: ModelDetails }) {
  if (tab === 'validation') return <ValidationPlots id={model.id} />;
  if (tab === 'compare' && model.state !== 'in use') return <Comparison model={model} />;
  if (tab === 'compare')
    return (
      <Card>
        <Empty title="This is the model in use">
          <Link href={withParams('/models', { sensor: model.sensor })}>
            Choose another to compare with it
          </Link>
        </Empty>
      </Card>
    );
  return (
    <>
      <Scores {...model} />
      <LossCurves model={model} />
      <Making {...model} />
    </>
  );
}

export function ModelView({ id }: { id: string }) {
  const query = useCard(id);
  const [asked, setTab] = useParam('tab');
  const { ask, moves } = useMoves();
  const [model, tab] = [query.data, Object.hasOwn(TABS, asked) ? asked : ''];
  return (
    <Page
      title={model ? `${model.name} for ${model.sensor}` : 'Model'}
      lead={
        <div className="row">
          <Link href="/models">Models</Link>/<code>{model?.id ?? id}</code>
          {model && <StateBadge state={model.state} />}
          {model?.simulated && <Badge tone="simulated">fitted to simulated data</Badge>}
        </div>
      }
      actions={
        model && (
          <>
            <Segments<string> label="View" choices={TABS} value={tab} onChange={setTab} />
            {model.promoted && (
              <MoveButton ask={ask} move={{ name: model.name, sensor: model.sensor }} />
            )}
            {model.state !== 'in use' && <MoveButton ask={ask} move={{ id: model.id }} />}
          </>
        )
      }
    >
      {moves}
      <Loaded query={query}>{(shown) => <Tab tab={tab} model={shown} />}</Loaded>
    </Page>
  );
}

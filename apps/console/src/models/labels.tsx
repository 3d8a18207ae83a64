// How a model is named, wherever it is.
import type { ModelSummary } from '@nearblue/jobs/api';
import { Link } from 'wouter';
import { withParams } from '../api';
import { Badge, Message } from '../ui';

/** In place of an id, where no model is in use. */
export const NO_MODEL = 'none';

export const modelLink = (id: string, tab?: 'compare') =>
  withParams(`/models/${encodeURIComponent(id)}`, { tab });

export const ModelLink = ({ id }: { id: string }) =>
  id === NO_MODEL ? (
    'no model'
  ) : (
    <Link href={modelLink(id)}>
      <code className="nowrap">{id}</code>
    </Link>
  );

export function StateBadge({ state }: Pick<ModelSummary, 'state'>) {
  if (state === 'in use') return <Badge tone="current">in use</Badge>;
  return (
    <span className="badge" data-tone={state === 'candidate' ? 'running' : 'missing'}>
      {state}
    </span>
  );
}

/** The badge takes the place of the word, in a name that has it. */
export function DataName({ name, simulated }: { name: string; simulated: boolean }) {
  if (!simulated) return name;
  return (
    <>
      {name.replace(/^simulated | \(simulated\)/, '')} <Badge tone="simulated" />
    </>
  );
}

export const ORIGINS = { shipped: 'shipped', store: 'trained or imported' };

export const Notes = ({ notes }: { notes: string[] }) =>
  notes.map((note) => (
    <small key={note}>
      <Message>{note}</Message>
    </small>
  ));

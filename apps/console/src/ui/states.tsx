import type { UseQueryResult } from '@tanstack/react-query';
import { CircleCheck, CircleDashed, CircleX, LoaderCircle, TriangleAlert } from 'lucide-react';
import { Children, useState, type ReactNode } from 'react';
import { Message } from './message';

/** Each has a shape as well as a colour. */
const ICONS = {
  current: CircleCheck,
  stale: TriangleAlert,
  running: LoaderCircle,
  failed: CircleX,
  missing: CircleDashed,
};

export type Tone = keyof typeof ICONS;

export function ToneIcon({ tone }: { tone: Tone }) {
  const Icon = ICONS[tone];
  return <Icon className={tone === 'running' ? 'spin' : undefined} />;
}

/** `simulated` marks whatever was made of simulated input. */
export function Badge({ tone, children }: { tone: Tone | 'simulated'; children?: ReactNode }) {
  return (
    <span className="badge" data-tone={tone}>
      {tone !== 'simulated' && <ToneIcon tone={tone} />}
      {children ?? tone}
    </span>
  );
}

export function Notice(props: { tone: Tone; banner?: boolean; children: ReactNode }) {
  return (
    <div
      className={props.banner ? 'notice banner' : 'notice'}
      data-tone={props.tone}
      role={props.tone === 'failed' ? 'alert' : 'status'}
    >
      <ToneIcon tone={props.tone} />
      <div>
        {Children.map(props.children, (child) =>
          typeof child === 'string' ? <Message>{child}</Message> : child,
        )}
      </div>
    </div>
  );
}

export function Failure({ onRetry, children }: { onRetry: () => void; children: ReactNode }) {
  return (
    <Notice tone="failed">
      {children}{' '}
      <button type="button" className="link" onClick={onRetry}>
        Try again
      </button>
    </Notice>
  );
}

export function Empty({ title, children }: { title: string; children?: ReactNode }) {
  return (
    <div className="empty">
      <strong>{title}</strong>
      {children && <div>{children}</div>}
    </div>
  );
}

export function Loading({ children = 'Loading' }: { children?: ReactNode }) {
  return (
    <div className="empty loading" role="status">
      <ToneIcon tone="running" />
      {children}
    </div>
  );
}

export function Meter({ done, total, label }: { done: number; total: number; label: string }) {
  return <progress aria-label={label} value={total > 0 ? done : undefined} max={total || 1} />;
}

/** A query's data, or why there is none. Old data stays in view under an error. */
export function Loaded<T>(props: { query: UseQueryResult<T>; children: (data: T) => ReactNode }) {
  const { data, error, isFetched, refetch } = props.query;
  // While it is asked again, a query with no data drops its error.
  const [last, setLast] = useState(error);
  if (error !== last && (error || data !== undefined || !isFetched)) setLast(error);
  return (
    <>
      {last && <Failure onRetry={() => void refetch()}>{last.message}</Failure>}
      {data === undefined ? !last && <Loading /> : props.children(data)}
    </>
  );
}

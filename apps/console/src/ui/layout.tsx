import { useEffect, type ReactNode, type Ref } from 'react';

interface Framed {
  /** The controls beside the title. */
  actions?: ReactNode;
  children?: ReactNode;
}

export function Page(props: Framed & { title: string; lead?: ReactNode; narrow?: boolean }) {
  const { title, lead, actions, narrow, children } = props;
  useEffect(() => {
    document.title = `${title} · nearblue`;
  }, [title]);
  return (
    <div className={narrow ? 'page narrow' : 'page'}>
      <div className="heading">
        <div>
          <h1>{title}</h1>
          {lead && <div className="muted">{lead}</div>}
        </div>
        {actions && <div className="row">{actions}</div>}
      </div>
      {children}
    </div>
  );
}

export function Card(props: Framed & { title?: string; ref?: Ref<HTMLElement> }) {
  const { title, actions, children, ref } = props;
  return (
    <section ref={ref} className="card" aria-label={title}>
      {title && (
        <div className="heading">
          <h2>{title}</h2>
          {actions && <div className="row">{actions}</div>}
        </div>
      )}
      {children}
    </section>
  );
}

/** One figure that can be read across a room. They stand in a `dl` of the class `stats`. */
export function Stat(props: { label: ReactNode; children: ReactNode; tone?: string }) {
  return (
    <div className="stat card" data-tone={props.tone}>
      <dt>{props.label}</dt>
      <dd>{props.children}</dd>
    </div>
  );
}

/** Names and values, less those that are undefined. */
export function Facts({ facts }: { facts: Record<string, ReactNode> }) {
  return (
    <dl className="facts">
      {Object.entries(facts).map(
        ([name, value]) =>
          value !== undefined && (
            <div key={name}>
              <dt>{name}</dt>
              <dd>{value}</dd>
            </div>
          ),
      )}
    </dl>
  );
}

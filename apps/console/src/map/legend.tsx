import { significant, typeset } from '../format';
import type { Colouring } from './colouring';
import { nameOf, unitsOf, type Subject } from './subject';

const MOST_TICKS = 8;

function Bar({ palette, ticks, position }: NonNullable<Colouring['scale']>) {
  const every = Math.ceil(ticks.length / MOST_TICKS);
  return (
    <div className="map-bar">
      <div style={{ background: `linear-gradient(to right, ${palette.join()})` }} />
      {ticks
        .filter((_, i) => i % every === 0)
        .map((tick) => (
          <span key={tick} style={{ left: `${100 * position(tick)}%` }}>
            {significant(tick, 6)}
          </span>
        ))}
    </div>
  );
}

export function Legend({ subject, colouring }: { subject: Subject; colouring?: Colouring }) {
  const { layer, other } = subject;
  const { scale, classes, palette = [] } = colouring ?? {};
  const remarks = [
    other ? `${nameOf(subject, other)} minus ${nameOf(other, subject)}` : layer.title,
    other && other.layer.name !== layer.name && `its ${other.layer.name}`,
    typeset(unitsOf(subject)),
    subject.flagged && `flagged cells ${subject.flagged === 'mark' ? 'in pink' : 'hidden'}`,
    layer.bits && 'by its highest flag',
    scale?.kind === 'log' && 'log scale',
  ];
  return (
    <figure className="map-legend" aria-label="Colour scale">
      <figcaption>
        <strong>{layer.name}</strong>{' '}
        <span className="muted">{remarks.filter(Boolean).join(' · ')}</span>
      </figcaption>
      {classes ? (
        <ul className="map-classes">
          {classes.map((meaning, i) => (
            <li key={meaning}>
              <span style={{ background: palette[i] }} />
              {meaning}
            </li>
          ))}
        </ul>
      ) : scale ? (
        <Bar {...scale} />
      ) : (
        <div className="map-bar" />
      )}
    </figure>
  );
}

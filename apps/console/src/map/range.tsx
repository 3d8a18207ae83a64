import type { ColourScale } from '@nearblue/reports/maps/scale';
import { useState } from 'react';
import { significant } from '../format';
import { Card, Field, Notice, Segments } from '../ui';
import { numbersIn, type Address, type Change } from './address';

interface Props {
  scale: ColourScale;
  address: Address;
  change: Change;
}

/** The colour scale's ends and kind. A difference has one end, since it is symmetric. */
export function Range({ scale, address, change }: Props) {
  const diverging = scale.kind === 'diverging';
  const [draft, setDraft] = useState<{ of: string; ends: string[]; wrong?: boolean }>();
  const present = [scale.low, scale.high].map((end) => significant(end, 7));
  const own = draft?.of === present.join() ? draft : undefined;
  const ends = own?.ends ?? present;
  function commit() {
    if (!own) return;
    const typed = numbersIn(diverging ? `-${ends[1]},${ends[1]}` : ends.join(), 2);
    const sound = typed && typed[0] < typed[1];
    setDraft(sound ? undefined : { ...own, wrong: true });
    if (sound) change({ range: typed.join() });
  }
  const end = (label: string, i: number) => (
    <Field label={label}>
      <input
        inputMode="decimal"
        value={ends[i]}
        aria-invalid={own?.wrong}
        onChange={({ target }) =>
          setDraft({ of: present.join(), ends: ends.with(i, target.value) })
        }
        onBlur={commit}
        onKeyDown={({ key }) => key === 'Enter' && commit()}
      />
    </Field>
  );
  const fit = address.range && (
    <button type="button" className="small" onClick={() => change({ range: undefined })}>
      Fit to this map
    </button>
  );
  return (
    <Card title="Colours" actions={fit}>
      <div className="map-range">
        {!diverging && end('From', 0)}
        {end(diverging ? 'From zero to ±' : 'To', 1)}
        {!diverging && (
          <Segments
            label="Scale"
            choices={{ linear: 'Linear', log: 'Log' }}
            value={scale.kind === 'log' ? 'log' : 'linear'}
            onChange={(kind) => change({ scale: kind })}
          />
        )}
      </div>
      {own?.wrong && (
        <Notice tone="failed">
          {diverging ? 'Give a number above zero.' : 'Give two numbers, the lower one first.'}
        </Notice>
      )}
      {address.scale === 'log' && scale.kind === 'linear' && (
        <Notice tone="stale">A log scale must start above zero. Raise “From”.</Notice>
      )}
    </Card>
  );
}

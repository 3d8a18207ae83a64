// The side panel's typed position, and what is drawn over the map.
import { boundsOf } from '@nearblue/core/grid';
import { useState, type ReactNode } from 'react';
import { Tick } from '../ui/tick';
import { Card, Field, Notice, Segments } from '../ui';
import { inAddress, numbersIn, regionInAddress, type Address, type Change } from './address';
import { centreAt } from './cells';
import { parseBox, parsePosition } from './position';
import type { Subject } from './subject';

interface Props {
  subject: Subject;
  address: Address;
  change: Change;
  /** A box may be typed too. */
  takesBox?: boolean;
  children?: ReactNode;
}

export function PlaceCard({ subject, address, change, takesBox, children }: Props) {
  const { product, layer } = subject;
  const [text, setText] = useState('');
  const [fault, setFault] = useState<string>();
  function go() {
    const [position, box] = [parsePosition(text), takesBox ? parseBox(text) : undefined];
    const centre = position && centreAt(product, position);
    setFault(undefined);
    if (box) {
      const [west, south, east, north] = box;
      const corners = [
        [south, west],
        [south, east],
        [north, east],
        [north, west],
      ];
      change({ region: regionInAddress(corners), pin: undefined });
    } else if (centre) {
      // A map that is seen whole stays so, and one that is zoomed in moves.
      const width = numbersIn(address.at, 3)?.[2];
      const at = width === undefined ? undefined : inAddress(...centre, width);
      change({ pin: inAddress(...centre), region: undefined, at });
    } else
      setFault(
        position
          ? `That is outside this map, whose box is ${boundsOf(product.cells).join(', ')}.`
          : 'Give a latitude and then a longitude, such as 22.75, -158 or 22°45′N 158°W.',
      );
  }
  return (
    <Card title="Place">
      <form
        className="map-range"
        onSubmit={(event) => {
          event.preventDefault();
          go();
        }}
      >
        <Field label={takesBox ? 'Position, or a box as W,S,E,N' : 'Position'}>
          <input
            {...{ value: text, placeholder: '22.75, -158', autoComplete: 'off' }}
            aria-invalid={fault !== undefined}
            onChange={({ target }) => setText(target.value)}
          />
        </Field>
        <button>Pin</button>
      </form>
      {fault && <Notice tone="failed">{fault}</Notice>}
      {children}
      {layer.flags && (
        <div className="row">
          Flagged cells
          <Segments
            label="Flagged cells"
            choices={{ show: 'Show', mark: 'Mark', hide: 'Hide' }}
            value={subject.flagged ?? 'show'}
            onChange={(flagged) => change({ flagged: flagged === 'show' ? undefined : flagged })}
          />
        </div>
      )}
      <Tick
        checked={address.graticule !== 'off'}
        onChange={(on) => change({ graticule: on ? undefined : 'off' })}
      >
        Graticule
      </Tick>
    </Card>
  );
}

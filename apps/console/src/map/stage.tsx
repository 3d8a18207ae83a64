// The map and the strip below it. The pointer's place is kept here, so that a move redraws no panel.
import { useState, type ReactNode } from 'react';
import { inAddress, type Change } from './address';
import { centreAt } from './cells';
import { Legend } from './legend';
import { MapCanvas, type CanvasProps } from './map-canvas';
import { Readout } from './readout';

interface Props extends Omit<CanvasProps, 'onPoint' | 'onPin'> {
  change: Change;
  children: ReactNode;
}

export function Stage({ change, children, ...shown }: Props) {
  const { subject, colouring, pin } = shown;
  const [pointer, setPointer] = useState<number[]>();
  const spot = (pointer && centreAt(subject.product, pointer)) ?? pin;
  function onPin(at?: number[]) {
    const centre = at && centreAt(subject.product, at);
    change({ pin: centre && inAddress(...centre), region: undefined }, { replace: true });
  }
  const onUnpin = pin && spot?.join() === pin.join() ? () => onPin() : undefined;
  return (
    <>
      <MapCanvas {...shown} onPoint={setPointer} onPin={onPin} />
      <div className="map-strip">
        <div className="stack">
          <Legend {...{ subject, colouring }} />
          {children}
        </div>
        <Readout {...{ subject, spot, onUnpin }} />
      </div>
    </>
  );
}

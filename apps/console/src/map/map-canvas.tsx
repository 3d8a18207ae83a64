import { useQueryClient } from '@tanstack/react-query';
import { Maximize, Minus, Plus } from 'lucide-react';
import { useEffect, useEffectEvent, useId, useRef, useState, type KeyboardEvent } from 'react';
import { useTheme } from '../theme';
import { Badge, Failure, Loading } from '../ui';
import { numbersIn, regionIn, type Address } from './address';
import type { Spot } from './cells';
import type { Colouring } from './colouring';
import { dataLayer } from './data-layer';
import { createGlobe, type Globe } from './globe';
import type { Subject } from './subject';
import { idOf } from './tiles';

const STEPS: Partial<Record<string, number[]>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

export interface CanvasProps {
  subject: Subject;
  /** Another subject is on its way. */
  waiting: boolean;
  /** Nothing is drawn until there is one. */
  colouring?: Colouring;
  address: Address;
  pin?: Spot;
  onMove: (at?: string) => void;
  /** These two give a latitude and a longitude, or nothing. */
  onPoint: (spot?: number[]) => void;
  onPin: (spot?: number[]) => void;
  /** While it is given, clicks draw a region. */
  onDrawn?: (corners: number[][]) => void;
}

export function MapCanvas(props: CanvasProps) {
  const { subject, waiting, colouring, pin, onMove, onPoint, onPin, onDrawn } = props;
  const { at, region, graticule } = props.address;
  const client = useQueryClient();
  const target = useRef<HTMLDivElement>(null);
  const [globe, setGlobe] = useState<Globe>();
  const [tries, setTries] = useState(0);
  const [drawn, setDrawn] = useState<string>();
  const [loading, setLoading] = useState(false);
  const [failure, setFailure] = useState<{ id?: string; error: Error }>();
  const [theme, hint] = [useTheme(), useId()];
  const { grid, shape } = subject.product;
  const id = colouring && `${idOf(subject)} ${colouring.id} ${tries}`;

  /** Where the address put the map, so that only the user's moves are written back. */
  const placed = useRef<string>(undefined);
  const pointAtCentre = () => target.current?.matches(':focus-visible') && onPoint(globe?.centre());
  const moved = useEffectEvent((now: string) => {
    if (now !== placed.current) onMove((placed.current = now));
    pointAtCentre();
  });
  const point = useEffectEvent(onPoint);
  const pinAt = useEffectEvent(onPin);
  useEffect(() => {
    if (!target.current) return;
    const made = createGlobe(target.current);
    const { map } = made;
    map.on('moveend', () => moved(made.at()));
    map.on('pointermove', ({ dragging, coordinate }) => {
      if (!dragging) point(coordinate.toReversed());
    });
    map.on('singleclick', ({ coordinate }) => pinAt(coordinate.toReversed()));
    map.on('loadstart', () => setLoading(true));
    map.on('loadend', () => setLoading(false));
    setGlobe(made);
    return () => map.dispose();
  }, []);

  const place = useEffectEvent((on: Globe) => {
    if (at !== on.at()) on.goTo(subject.product, at);
    placed.current = on.at();
  });
  useEffect(() => globe && place(globe), [globe, at, grid]);
  useEffect(() => globe?.restyle(), [globe, theme]);
  const pinned = pin?.join();
  useEffect(() => globe?.pin(numbersIn(pinned, 2), shape.stepDeg), [globe, pinned, shape.stepDeg]);
  useEffect(() => globe?.outline(regionIn(region)), [globe, region]);
  useEffect(() => globe?.showGraticule(graticule !== 'off'), [globe, graticule]);
  const isDrawing = onDrawn !== undefined;
  const closed = useEffectEvent((corners: number[][]) => onDrawn?.(corners));
  useEffect(
    () => (isDrawing ? globe?.draw((corners) => closed(corners)) : undefined),
    [globe, isDrawing],
  );
  const draw = useEffectEvent((on: Globe) => {
    on.show(colouring && dataLayer(subject, colouring, (error) => setFailure({ id, error })));
    // The frame before this one may yet be reported complete.
    on.map.once('postrender', () => on.map.once('rendercomplete', () => setDrawn(id)));
  });
  useEffect(() => globe && draw(globe), [globe, id]);

  function onKeyDown(event: KeyboardEvent) {
    const step = event.shiftKey && STEPS[event.key];
    if (step) globe?.map.getView().adjustCenter(step.map((cells) => cells * shape.stepDeg));
    else if (event.key === 'Enter') onPin(globe?.centre());
    else if (event.key === 'Escape') onPin();
    else if (event.key === '=') globe?.zoom(1);
    else return;
    event.preventDefault();
  }

  function tryAgain() {
    setTries(tries + 1);
    void client.invalidateQueries();
  }

  const busy = waiting || loading || !id || drawn !== id;
  const buttons = [
    { label: 'Zoom in', Icon: Plus, act: () => globe?.zoom(1) },
    { label: 'Zoom out', Icon: Minus, act: () => globe?.zoom(-1) },
    { label: 'Show the whole map', Icon: Maximize, act: () => onMove() },
  ];
  return (
    <div className="map-frame">
      <div
        {...{ ref: target, onKeyDown, tabIndex: 0, role: 'application', className: 'map-canvas' }}
        {...{ 'aria-label': 'Map', 'aria-describedby': hint, 'aria-busy': busy }}
        data-difference={subject.isChange ? '' : undefined}
        onFocus={pointAtCentre}
        onBlur={() => onPoint()}
        onPointerLeave={() => onPoint()}
      />
      <small id={hint} className="map-keys">
        Arrows pan, and with Shift by one cell. + and − zoom. Enter pins the cell at the centre, and
        Escape lets it go.
      </small>
      <div className="map-buttons">
        {buttons.map(({ label, Icon, act }) => (
          <button
            key={label}
            type="button"
            data-repeats
            aria-label={label}
            title={label}
            onClick={act}
          >
            <Icon />
          </button>
        ))}
      </div>
      <div className="map-news">
        {subject.product.simulated && <Badge tone="simulated" />}
        {busy && <Loading>Drawing</Loading>}
        {id && failure?.id === id && (
          <Failure onRetry={tryAgain}>Part of the map is missing. {failure.error.message}</Failure>
        )}
      </div>
    </div>
  );
}

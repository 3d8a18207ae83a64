// The cell under the pointer, or the one that is pinned.
import { PinOff } from 'lucide-react';
import { lazy, Suspense } from 'react';
import { significant, typeset } from '../format';
import { Card, Facts, Notice } from '../ui';
import { spectrumOf } from './bands';
import { useCell, type Spot } from './cells';
import type { Reading } from './spectrum';
import { difference, nameOf, unitsOf, type Subject } from './subject';
import { inWords, whereIs } from './words';

// The chart library waits for the first cell, so that it does not hold up the first view.
const Spectrum = lazy(() => import('./spectrum'));

const valueOf = ({ cell, layer }: Reading) => cell?.values[layer.name] ?? NaN;

function Value({ layer, cell }: Pick<Reading, 'layer' | 'cell'>) {
  const value = cell?.values[layer.name];
  if (typeof value !== 'number') return cell ? inWords(layer, value) : '…';
  return (
    <>
      <data value={value}>{inWords(layer, value)}</data> <small>{typeset(layer.units)}</small>
    </>
  );
}

function Difference({ subject, own, other }: { subject: Subject; own: Reading; other: Reading }) {
  const value = difference(valueOf(own), valueOf(other), subject.percent);
  if (Number.isNaN(value)) return other.cell ? 'no value' : '…';
  return (
    <>
      <data value={value}>{`${value > 0 ? '+' : ''}${significant(value, 4)}`}</data>{' '}
      <small>{typeset(unitsOf(subject))}</small>
    </>
  );
}

export function Readout(props: { subject: Subject; spot?: Spot; onUnpin?: () => void }) {
  const { subject, spot, onUnpin } = props;
  const [first, second] = [useCell(subject.product, spot), useCell(subject.other?.product, spot)];
  const { cell } = first;
  const sameCell = second.cell?.row === cell?.row && second.cell?.column === cell?.column;
  const own = { ...subject, cell };
  const other = subject.other && { ...subject.other, cell: sameCell ? second.cell : undefined };
  const error = spot && (first.error ?? second.error);
  const { variables } = subject.product;
  const flags = variables.filter(({ meanings, name }) => meanings && name !== subject.layer.name);
  const hasSpectrum = spectrumOf(variables, subject.layer.name)?.some(
    ({ name }) => typeof cell?.values[name] === 'number',
  );
  return (
    <section className="map-cell" aria-label="Cell" aria-busy={!!spot && !first.settled && !error}>
      {error ? (
        <Notice tone="failed">{error.message}</Notice>
      ) : !cell ? (
        <p className="empty">
          {spot ? 'Reading the cell' : 'Point at the map to read a cell. A click pins it.'}
        </p>
      ) : (
        <>
          <div>
            <div className="map-where muted">
              {whereIs(cell)}
              {onUnpin && (
                <button type="button" className="plain small" aria-label="Unpin" onClick={onUnpin}>
                  <PinOff />
                </button>
              )}
            </div>
            <output className="map-value" aria-label="Value">
              {other ? <Difference {...{ subject, own, other }} /> : <Value {...own} />}
            </output>
            {other &&
              [own, other].map((side, i) => (
                <div key={i} className="map-side" data-side={i}>
                  <span>{nameOf(side, i === 0 ? other : own)}</span> <Value {...side} />
                </div>
              ))}
            {flags.map((layer) => (
              <div key={layer.name} className="map-side">
                <span>{layer.name}</span> <Value {...{ layer, cell }} />
              </div>
            ))}
          </div>
          <Suspense>{hasSpectrum && <Spectrum readings={other ? [own, other] : [own]} />}</Suspense>
        </>
      )}
    </section>
  );
}

/** Every variable of the pinned cell. */
export function PinnedCell({ subject: { product }, pin }: { subject: Subject; pin: Spot }) {
  const { cell } = useCell(product, pin);
  if (!cell) return null;
  const values = product.variables.map(
    (layer) => [layer.name, <Value key={layer.name} {...{ layer, cell }} />] as const,
  );
  return (
    <Card title="Pinned cell">
      <Facts
        facts={{
          Centre: whereIs(cell),
          Index: `lat=${cell.row}, lon=${cell.column}`,
          ...Object.fromEntries(values),
        }}
      />
    </Card>
  );
}

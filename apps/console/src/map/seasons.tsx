import { useEffect, useEffectEvent, useState } from 'react';

/** A drag passes many periods, and only one that it rests on is drawn. */
const REST_MS = 120;

interface Props {
  periods: string[];
  period: string;
  onChange: (period: string) => void;
}

export function Seasons({ periods, period, onChange }: Props) {
  const [passing, setPassing] = useState<string>();
  const rest = useEffectEvent((on: string) => {
    onChange(on);
    setPassing(undefined);
  });
  useEffect(() => {
    if (passing === undefined) return;
    const timer = setTimeout(() => rest(passing), REST_MS);
    return () => clearTimeout(timer);
  }, [passing]);
  const shown = passing ?? period;
  const index = periods.indexOf(shown);
  return (
    <div className="map-seasons">
      <strong>{shown}</strong>
      <input
        type="range"
        aria-label="Period"
        aria-valuetext={shown}
        max={Math.max(0, periods.length - 1)}
        value={Math.max(0, index)}
        disabled={periods.length < 2}
        onChange={({ target }) => setPassing(periods[target.valueAsNumber])}
      />
      <small>{index >= 0 && `${index + 1} of ${periods.length}`}</small>
    </div>
  );
}

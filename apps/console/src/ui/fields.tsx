import type { ReactNode } from 'react';

/** A label for the one control inside it. */
export function Field(props: { label: string; hint?: ReactNode; children: ReactNode }) {
  return (
    <div className="field">
      <label>
        <span>{props.label}</span>
        {props.children}
      </label>
      {props.hint && <small>{props.hint}</small>}
    </div>
  );
}

/** A choice among a few, all in view. */
export function Segments<T extends string>(props: {
  label: string;
  choices: Partial<Record<T, string>>;
  value: T;
  onChange: (value: T) => void;
}) {
  return (
    <div className="segments" role="group" aria-label={props.label}>
      {(Object.keys(props.choices) as T[]).map((choice) => (
        <button
          key={choice}
          type="button"
          aria-pressed={choice === props.value}
          onClick={() => props.onChange(choice)}
        >
          {props.choices[choice]}
        </button>
      ))}
    </div>
  );
}

// The control for one flag. Left empty, it is what the settings file or the default says.
import type { Fault } from '@nearblue/jobs/api';
import { useId } from 'react';
import { ToneIcon, useMessages } from '../ui';
import { Methods, Options, Ticks, type Props } from './choices';

const sentence = (text: string) => text.charAt(0).toUpperCase() + text.slice(1);

export function FlagField({ field, value, onChange, fault }: Props & { fault?: Fault }) {
  const id = useId();
  const inWords = useMessages();
  const { label, help, preset } = field;
  const standard = field.standard && inWords(field.standard);
  const notes = (
    <div id={`${id}-notes`} className="form-notes">
      {fault && (
        <p role="alert" className="form-fault">
          <ToneIcon tone="failed" />
          <span>{inWords(fault.message)}</span>
        </p>
      )}
      {help && <small>{sentence(inWords(help))}</small>}
      {preset && field.kind !== 'one' && <small>From the settings file: {preset}</small>}
    </div>
  );
  const described = { 'aria-describedby': `${id}-notes` };
  if (field.kind === 'many' || field.kind === 'methods')
    return (
      <fieldset className="form-set" data-kind={field.kind} {...described}>
        <legend className={field.kind === 'methods' ? 'unseen' : undefined}>{label}</legend>
        <div>
          {field.kind === 'methods' ? (
            <Methods {...{ field, value, onChange }} />
          ) : (
            <Ticks {...{ field, value, onChange }} />
          )}
        </div>
        {notes}
      </fieldset>
    );
  if (field.kind === 'switch')
    return (
      <div className="field form-switch">
        <label>
          <input
            type="checkbox"
            checked={(value ?? preset) !== undefined}
            // No flag turns off what the settings file turns on.
            disabled={preset !== undefined}
            onChange={({ target }) => onChange(target.checked ? 'true' : undefined)}
            {...described}
          />
          <span>{label}</span>
        </label>
        {notes}
      </div>
    );
  const control = {
    ...described,
    id,
    name: field.name,
    value: value ?? '',
    'aria-invalid': fault !== undefined,
    onChange: ({ target }: { target: { value: string } }) => onChange(target.value || undefined),
  };
  return (
    <div className="field">
      <label htmlFor={id}>
        <span>{label}</span>
      </label>
      {field.kind === 'text' ? (
        <input
          {...control}
          placeholder={preset ?? standard ?? field.example}
          autoComplete="off"
          spellCheck={false}
        />
      ) : (
        <select {...control}>
          <Options field={{ ...field, standard }} value={value} />
        </select>
      )}
      {notes}
    </div>
  );
}

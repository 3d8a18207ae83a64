// The control for one flag. Left empty, it is what the settings file or the default says.
import type { Fault, FormField } from '@nearblue/api';
import { useId } from 'react';
import { ToneIcon } from '../ui';

interface Props<Kind = FormField['kind']> {
  field: FormField & { kind: Kind };
  value?: string;
  onChange: (value: string | undefined) => void;
}

const itemsOf = (list = '') => list.split(',').flatMap((item) => item.trim().toLowerCase() || []);
const sentence = (text: string) => text.charAt(0).toUpperCase() + text.slice(1);

function Ticks({ field, value, onChange }: Props<'one' | 'many'>) {
  const ticked = itemsOf(value ?? field.preset ?? field.standard);
  const unknown = ticked.filter((item) => !field.choices.some((one) => one.value === item));
  const choices = [...field.choices, ...unknown.map((item) => ({ value: item, title: 'Unknown' }))];
  const toggle = (item: string) =>
    choices.map((one) => one.value).filter((one) => ticked.includes(one) !== (one === item));
  return choices.map(({ value: item, title }) => (
    <label key={item} className="form-tile" title={title}>
      <input
        type="checkbox"
        aria-label={item}
        checked={ticked.includes(item)}
        onChange={() => onChange(toggle(item).join())}
      />
      <span>
        {item}
        <small>{title}</small>
      </span>
    </label>
  ));
}

function Methods({ field, value, onChange }: Props<'methods'>) {
  const chosen = itemsOf(value ?? field.preset);
  const known = field.products.flatMap(({ methods }) => methods);
  return field.products.map(({ name, methods }) => (
    <div key={name} className="field">
      <label>
        <span>Method for {name}</span>
        <select
          value={methods.find((method) => chosen.includes(method)) ?? ''}
          onChange={({ target }) => {
            const others = chosen.filter((one) => known.includes(one) && !methods.includes(one));
            const list = [...others, ...itemsOf(target.value)].join();
            onChange(list || (field.preset === undefined ? undefined : ''));
          }}
        >
          <option value="">Default: {methods[0]}</option>
          {methods.map((method) => (
            <option key={method}>{method}</option>
          ))}
        </select>
      </label>
    </div>
  ));
}

function Options({
  field: { choices, preset, standard },
  value,
}: Omit<Props<'one' | 'many'>, 'onChange'>) {
  const unset = preset ? `Settings file: ${preset}` : standard ? `Default: ${standard}` : 'Choose';
  const isOther = value && !choices.some((choice) => choice.value === value);
  return (
    <>
      <option value="">{unset}</option>
      {[...choices, ...(isOther ? [{ value }] : [])].map((choice: (typeof choices)[0]) => (
        <option key={choice.value} value={choice.value}>
          {choice.title ? `${choice.value} (${choice.title})` : choice.value}
        </option>
      ))}
    </>
  );
}

export function FlagField({ field, value, onChange, fault }: Props & { fault?: Fault }) {
  const id = useId();
  const { label, help, preset } = field;
  const notes = (
    <div id={`${id}-notes`} className="form-notes">
      {fault && (
        <p role="alert" className="form-fault">
          <ToneIcon tone="failed" />
          <span>{fault.message}</span>
        </p>
      )}
      {help && <small>{sentence(help)}</small>}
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
          placeholder={preset ?? field.standard ?? field.example}
          autoComplete="off"
          spellCheck={false}
        />
      ) : (
        <select {...control}>
          <Options field={field} value={value} />
        </select>
      )}
      {notes}
    </div>
  );
}

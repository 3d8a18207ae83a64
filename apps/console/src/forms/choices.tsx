// The controls for flags that take some of a few values.
import type { FormField } from '@nearblue/jobs/api';

export interface Props<Kind = FormField['kind']> {
  field: FormField & { kind: Kind };
  value?: string;
  onChange: (value: string | undefined) => void;
}

const itemsOf = (list = '') => list.split(',').flatMap((item) => item.trim().toLowerCase() || []);

export function Ticks({ field, value, onChange }: Props<'one' | 'many'>) {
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

export function Methods({ field, value, onChange }: Props<'methods'>) {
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

export function Options({ field, value }: Omit<Props<'one' | 'many'>, 'onChange'>) {
  const { choices, preset, standard } = field;
  const unset = preset ? `Settings file: ${preset}` : standard ? `Default: ${standard}` : 'Choose';
  // The address may name one that is not among them.
  const values = new Set([...choices.map((choice) => choice.value), ...(value ? [value] : [])]);
  return (
    <>
      <option value="">{unset}</option>
      {[...values].map((one) => (
        <option key={one}>{one}</option>
      ))}
    </>
  );
}

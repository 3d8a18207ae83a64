import { Field } from '../ui';

export type Option = [value: string, text: string];

/** A value that is not among the options is still shown, so that a wrong address can be seen. */
export function Select(props: {
  label: string;
  value?: string;
  options: Option[];
  onChange: (value?: string) => void;
}) {
  const { label, value = '', options, onChange } = props;
  const all = options.some(([one]) => one === value) ? options : [[value, value], ...options];
  return (
    <Field label={label}>
      <select value={value} onChange={({ target }) => onChange(target.value || undefined)}>
        {all.map(([one, text]) => (
          <option key={one} value={one}>
            {text}
          </option>
        ))}
      </select>
    </Field>
  );
}

export const plain = (name: string): Option => [name, name];

// A command's flags as a form, beside what the server makes of them.
import type { CheckedJob, Fault, Flags, FormField } from '@nearblue/jobs/api';
import { useState, type ReactNode } from 'react';
import { Card, Facts, Failure, Loading, Notice, Snippet } from '../ui';
import { FlagField } from './flag-field';
import './forms.css';
import { PeriodList } from './period-list';
import type { Check } from './use-check';

const MORE = { files: 'Files and pixels', methods: "Methods and the products' settings" };

export const NAME_FIELD: FormField = {
  name: 'name',
  label: 'Name',
  group: 'timing',
  kind: 'text',
  help: 'letters, digits, dots and dashes',
};

/** Starting checks again, so only a refusal of the form as it is now stands in the way. */
export const isRefused = ({ data, fresh }: Check<CheckedJob>) => fresh && data?.fault !== undefined;

function Verdict({ check, beside }: { check: Check<CheckedJob>; beside?: FormField }) {
  const { data, error, refetch } = check;
  if (error) return <Failure onRetry={() => void refetch()}>{error.message}</Failure>;
  if (!data) return <Loading>Checking</Loading>;
  if (data.fault) {
    if (!beside) return <Notice tone="failed">{data.fault.message}</Notice>;
    return (
      <Notice tone={data.fault.missing ? 'missing' : 'stale'}>
        {data.fault.missing ? 'Fill in' : 'Correct'} <strong>{beside.label}</strong> to go on.
      </Notice>
    );
  }
  const { sensor, products, periods, warnings } = data.understood;
  return (
    <>
      <Facts facts={{ Sensor: sensor, Products: products.join(', ') }} />
      {periods && <PeriodList periods={periods} />}
      {warnings.map((warning) => (
        <Notice key={warning} tone="stale">
          Warning: {warning}
        </Notice>
      ))}
    </>
  );
}

export function JobForm(props: {
  fields: FormField[];
  flags: Flags;
  onChange: (flags: Flags) => void;
  check: Check<CheckedJob>;
  /** What only saving finds out. */
  lateFault?: Fault;
  /** The buttons, and what they give. */
  actions: ReactNode;
  children?: ReactNode;
}) {
  const { fields, flags, check } = props;
  const fault = check.data?.fault ?? props.lateFault;
  const faulty = fields.find(({ name }) => name === fault?.field);
  const more = fields.filter(({ group }) => group in MORE);
  const given = more.filter(({ name }) => flags[name] !== undefined).length;
  const [opened, setOpened] = useState(given > 0);
  const command = check.data?.understood?.command;
  const fieldsIn = (group: string) => (
    <div className="form-grid">
      {fields
        .filter((field) => field.group === group)
        .map((field) => (
          <FlagField
            key={field.name}
            field={
              field.name === 'products' && check.data
                ? { ...field, standard: check.data.standardProducts }
                : field
            }
            value={flags[field.name]}
            fault={field === faulty && !fault?.missing ? fault : undefined}
            onChange={(value) => props.onChange({ ...flags, [field.name]: value })}
          />
        ))}
    </div>
  );
  return (
    // A run may download terabytes, so Enter in a field starts nothing.
    <form className="job-form" onSubmit={(event) => event.preventDefault()}>
      <div className="stack">
        {fields.some(({ group }) => group === 'timing') && (
          <Card title="When it runs">{fieldsIn('timing')}</Card>
        )}
        <Card title="What to make">{fieldsIn('job')}</Card>
        <details
          className="card form-more"
          open={opened || (faulty !== undefined && more.includes(faulty))}
          onToggle={({ currentTarget }) => setOpened(currentTarget.open)}
        >
          <summary>More settings {given > 0 && <small>{given} given</small>}</summary>
          {Object.entries(MORE).map(([group, title]) => (
            <div key={group} className="stack">
              <h3>{title}</h3>
              {fieldsIn(group)}
            </div>
          ))}
        </details>
      </div>
      <div className="stack form-side">
        <Card title="Summary">
          <Verdict check={check} beside={faulty} />
          {props.actions}
        </Card>
        {props.children}
        {command && (
          <Card title="The same on the command line">
            <Snippet label="the command">{command}</Snippet>
          </Card>
        )}
      </div>
    </form>
  );
}

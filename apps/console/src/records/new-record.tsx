import type { FormField } from '@nearblue/jobs/api';
import { Play } from 'lucide-react';
import { JobForm, NAME_FIELD } from '../forms/job-form';
import { useStart } from '../forms/use-start';
import { WithForms } from '../forms/with-forms';
import { Notice, Page } from '../ui';

function Form({ fields }: { fields: FormField[] }) {
  const { form, temporalUp, disabled, error, start } = useStart('/records', fields);
  return (
    <JobForm
      {...form}
      actions={
        <>
          {error && <Notice tone="failed">{error.message}</Notice>}
          <div className="row">
            <button type="button" className="primary" disabled={disabled} onClick={start}>
              <Play /> Make the record
            </button>
          </div>
          {!temporalUp && <small>Starting waits for Temporal.</small>}
        </>
      }
    />
  );
}

export const NewRecord = () => (
  <Page
    title="New record"
    lead="Each sensor is composited, corrected to the reference, and merged."
  >
    <WithForms command="record">
      {({ record }) => <Form fields={[{ ...NAME_FIELD, group: 'job' }, ...record]} />}
    </WithForms>
  </Page>
);

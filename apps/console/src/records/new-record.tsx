import type { CheckedJob, FormField, RunForm, Started } from '@nearblue/jobs/api';
import { Play } from 'lucide-react';
import { useLocation } from 'wouter';
import { useAbilities, useAction } from '../api';
import { isRefused, JobForm, NAME_FIELD } from '../forms/job-form';
import { useCheck } from '../forms/use-check';
import { useFlagsInAddress } from '../forms/use-flags';
import { WithForms } from '../forms/with-forms';
import { runLink } from '../links';
import { Notice, Page } from '../ui';

function Form({ fields }: { fields: FormField[] }) {
  const [, navigate] = useLocation();
  const { temporalUp } = useAbilities();
  const [flags, setFlags] = useFlagsInAddress(fields.map(({ name }) => name));
  const check = useCheck<CheckedJob>('/records/check', { flags });
  const start = useAction<Started, RunForm>('/records');
  const error = start.variables?.flags === flags && !isRefused(check) && start.error;
  const send = () => start.mutate({ flags }, { onSuccess: ({ run }) => navigate(runLink(run)) });
  const disabled = !temporalUp || isRefused(check) || start.isPending;
  return (
    <JobForm
      {...{ fields, flags, check, onChange: setFlags }}
      actions={
        <>
          {error && <Notice tone="failed">{error.message}</Notice>}
          <div className="row">
            <button type="button" className="primary" disabled={disabled} onClick={send}>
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

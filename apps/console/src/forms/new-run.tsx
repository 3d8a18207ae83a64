import type { FormField, RunForm, Started } from '@nearblue/jobs/api';
import { ListChecks, Play } from 'lucide-react';
import { useAction } from '../api';
import { Notice, Page } from '../ui';
import { isRefused, JobForm } from './job-form';
import { RunPlanCard } from './run-plan';
import { useStart } from './use-start';
import { WithForms } from './with-forms';

function Form({ fields }: { fields: FormField[] }) {
  const { form, temporalUp, disabled, start, ...started } = useStart('/runs', fields);
  const { flags, check } = form;
  const preview = useAction<Started, RunForm>('/runs');
  const previewed = preview.variables?.flags === flags ? preview : undefined;
  const error = started.error ?? previewed?.error;
  return (
    <JobForm
      {...form}
      actions={
        <>
          {error && !isRefused(check) && <Notice tone="failed">{error.message}</Notice>}
          <div className="row">
            <button type="button" className="primary" disabled={disabled} onClick={start}>
              <Play /> Start
            </button>
            <button
              type="button"
              disabled={disabled}
              onClick={() => preview.mutate({ flags, dryRun: true })}
            >
              <ListChecks /> Preview the plan
            </button>
          </div>
          {!temporalUp && <small>Starting and previewing wait for Temporal.</small>}
        </>
      }
    >
      {previewed?.data && <RunPlanCard run={previewed.data.run} />}
    </JobForm>
  );
}

export const NewRun = () => (
  <Page title="New run" lead="Make a period's products. Whatever is already done is reused.">
    <WithForms command="reprocess">{({ run }) => <Form fields={run} />}</WithForms>
  </Page>
);

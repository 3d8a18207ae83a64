import type { CheckedJob, FormField, RunForm, Started } from '@nearblue/jobs/api';
import { ListChecks, Play } from 'lucide-react';
import { useLocation } from 'wouter';
import { useAbilities, useAction } from '../api';
import { runLink } from '../links';
import { Notice, Page } from '../ui';
import { isRefused, JobForm } from './job-form';
import { RunPlanCard } from './run-plan';
import { useCheck } from './use-check';
import { useFlagsInAddress } from './use-flags';
import { WithForms } from './with-forms';

function Form({ fields }: { fields: FormField[] }) {
  const [, navigate] = useLocation();
  const { temporalUp } = useAbilities();
  const [flags, setFlags] = useFlagsInAddress(fields.map(({ name }) => name));
  const check = useCheck<CheckedJob>('/runs/check', { flags });
  const start = useAction<Started, RunForm>('/runs');
  const preview = useAction<Started, RunForm>('/runs');
  // What was said of other flags no longer holds.
  const [started, previewed] = [start, preview].map((action) =>
    action.variables?.flags === flags ? action : undefined,
  );
  const error = started?.error ?? previewed?.error;
  const disabled = !temporalUp || isRefused(check) || start.isPending;
  return (
    <JobForm
      {...{ fields, flags, check }}
      onChange={setFlags}
      actions={
        <>
          {error && !isRefused(check) && <Notice tone="failed">{error.message}</Notice>}
          <div className="row">
            <button
              type="button"
              className="primary"
              disabled={disabled}
              onClick={() =>
                start.mutate({ flags }, { onSuccess: ({ run }) => navigate(runLink(run)) })
              }
            >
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

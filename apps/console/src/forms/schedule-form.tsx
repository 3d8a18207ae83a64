// Makes a schedule, or changes one.
import type {
  CheckedJob,
  Flags,
  FormField,
  ScheduleForm,
  ScheduleSettings,
  ScheduleSummary,
} from '@nearblue/jobs/api';
import { useState } from 'react';
import { Link, useLocation, useSearchParams } from 'wouter';
import { ApiError, useAbilities, useAction, useApi, withParams } from '../api';
import { Loaded, Loading, Notice, Page } from '../ui';
import { isRefused, JobForm, NAME_FIELD } from './job-form';
import { useCheck } from './use-check';
import { useFlagsInAddress } from './use-flags';
import { WithForms } from './with-forms';

interface Props extends ScheduleForm {
  fields: FormField[];
  onChange: (flags: Flags) => void;
  onReload?: () => void;
}

function Form({ revision, onReload, ...props }: Props) {
  const { flags, edit } = props;
  const [, navigate] = useLocation();
  const { temporalUp } = useAbilities();
  const check = useCheck<CheckedJob>('/schedules/check', { flags, edit });
  const save = useAction<ScheduleSummary, ScheduleForm>('/schedules');
  const message = save.variables?.flags === flags ? save.error?.message : undefined;
  const outdated = save.error instanceof ApiError && save.error.status === 409;
  const onSuccess = ({ name }: ScheduleSummary) =>
    navigate(withParams('/schedules', { saved: name }));
  // Only Temporal reads a cron line, and only when it is saved.
  const lateFault = message?.startsWith('--cron ')
    ? { message, field: 'cron', missing: false }
    : undefined;
  return (
    <JobForm
      {...{ ...props, check, lateFault }}
      actions={
        <>
          {message && !isRefused(check) && (
            <Notice tone={lateFault ? 'stale' : 'failed'}>
              {lateFault ? (
                <>
                  Correct <strong>Cron</strong> to go on.
                </>
              ) : (
                <>
                  {message}{' '}
                  {outdated && (
                    <button type="button" className="link" onClick={onReload}>
                      Load it again
                    </button>
                  )}
                </>
              )}
            </Notice>
          )}
          <div className="row">
            <button
              type="button"
              className="primary"
              disabled={!temporalUp || isRefused(check) || save.isPending}
              onClick={() => save.mutate({ flags, edit, revision }, { onSuccess })}
            >
              {edit ? 'Save the changes' : 'Create the schedule'}
            </button>
            <Link href="/schedules" className="button">
              Cancel
            </Link>
          </div>
          {!temporalUp && <small>Saving waits for Temporal.</small>}
        </>
      }
    />
  );
}

function Creating({ fields }: { fields: FormField[] }) {
  const [flags, onChange] = useFlagsInAddress(fields.map(({ name }) => name));
  return <Form {...{ fields, flags, onChange }} />;
}

export const NewSchedule = () => (
  <Page title="New schedule" lead="Each run brings the current period and the last one up to date.">
    <WithForms command="schedule create">
      {({ schedule }) => <Creating fields={[NAME_FIELD, ...schedule]} />}
    </WithForms>
  </Page>
);

function Editing({ name, fields }: { name: string; fields: FormField[] }) {
  const stored = useApi<ScheduleSettings>(withParams('/schedule', { name }));
  // Changes keep the revision that they were made to, whatever has been read since.
  const [changed, setChanged] = useState<ScheduleSettings>();
  return (
    <Loaded query={stored}>
      {(read) =>
        // What an earlier visit read may have been changed since.
        stored.isFetchedAfterMount || !stored.isFetching ? (
          <Form
            edit
            fields={fields.map((field) => ({ ...field, preset: undefined }))}
            flags={(changed ?? read).flags}
            revision={(changed ?? read).revision}
            onChange={(flags) => setChanged({ ...(changed ?? read), flags })}
            onReload={() => void stored.refetch().then(() => setChanged(undefined))}
          />
        ) : (
          <Loading />
        )
      }
    </Loaded>
  );
}

export function EditSchedule() {
  const name = useSearchParams()[0].get('name') ?? '';
  return (
    <Page
      title={`Edit ${name}`}
      lead="These are the schedule's own settings. The settings file adds nothing to them."
    >
      <WithForms command="schedule create --replace">
        {({ schedule }) => <Editing key={name} name={name} fields={schedule} />}
      </WithForms>
    </Page>
  );
}

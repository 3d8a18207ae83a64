import type { CheckedJob, FormField, RunForm, Started } from '@nearblue/jobs/api';
import { useLocation } from 'wouter';
import { useAbilities, useAction } from '../api';
import { runLink } from '../links';
import { isRefused } from './job-form';
import { useCheck } from './use-check';
import { useFlagsInAddress } from './use-flags';

/** A form whose flags the server checks as they are typed, and which starts a run and goes to it. */
export function useStart(path: '/runs' | '/records', fields: FormField[]) {
  const [, navigate] = useLocation();
  const { temporalUp } = useAbilities();
  const [flags, onChange] = useFlagsInAddress(fields.map(({ name }) => name));
  const check = useCheck<CheckedJob>(`${path}/check`, { flags });
  const action = useAction<Started, RunForm>(path);
  return {
    form: { fields, flags, check, onChange },
    temporalUp,
    disabled: !temporalUp || isRefused(check) || action.isPending,
    // What was said of other flags no longer holds.
    error: action.variables?.flags === flags && !isRefused(check) ? action.error : null,
    start: () => action.mutate({ flags }, { onSuccess: ({ run }) => navigate(runLink(run)) }),
  };
}

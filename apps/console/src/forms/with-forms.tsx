import type { Forms } from '@nearblue/jobs/api';
import type { ReactNode } from 'react';
import { useApi, useSession } from '../api';
import { Card, Empty, Loaded } from '../ui';

/** Gives the forms' fields, or says why there is no form. */
export function WithForms(props: { command: string; children: (forms: Forms) => ReactNode }) {
  const readOnly = useSession().data?.readOnly;
  const forms = useApi<Forms>(readOnly ? undefined : '/forms');
  if (!readOnly) return <Loaded query={forms}>{props.children}</Loaded>;
  return (
    <Card>
      <Empty title="This console is read-only, so there is no form">
        It was started with <code>--read-only</code>. Use a console without that flag, or{' '}
        <code>nearblue {props.command}</code>.
      </Empty>
    </Card>
  );
}

import type { Scope } from '@nearblue/jobs/api';

export const scopeFacts = ({ source, resolution, bbox }: Scope) => ({
  Source: <code>{source}</code>,
  Grid: resolution ?? 'that of the files',
  Box: bbox ?? 'the globe',
});

export const ScopeLine = ({ source, resolution, bbox }: Scope) => (
  <>
    {[resolution, bbox ? `box ${bbox}` : 'the globe'].filter(Boolean).join(', ')}, from{' '}
    <code>{source}</code>
  </>
);

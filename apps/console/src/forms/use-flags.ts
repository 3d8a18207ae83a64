import type { Flags } from '@nearblue/jobs/api';
import { useEffect, useState } from 'react';
import { useLocation } from 'wouter';
import { useSearch } from 'wouter/use-browser-location';
import { withParams } from '../api';
import { useSettled } from './use-check';

const flagsIn = (search: string, names: readonly string[]): Flags =>
  Object.fromEntries([...new URLSearchParams(search)].filter(([name]) => names.includes(name)));

/** A form's values. The address fills them in, and follows them once the typing has stopped. */
export function useFlagsInAddress(names: readonly string[]) {
  const [path, navigate] = useLocation();
  const search = useSearch();
  const [flags, setFlags] = useState(() => flagsIn(search, names));
  const inAddress = withParams(path, flagsIn(search, names));
  const typed = withParams(path, flags);
  const settled = useSettled(typed);

  // A link to this same view brings other values.
  const [seen, setSeen] = useState(inAddress);
  if (inAddress !== seen) {
    setSeen(inAddress);
    if (inAddress !== settled) setFlags(flagsIn(search, names));
  }
  useEffect(() => {
    // This may run just after the form has been sent and left, and must not lead back to it.
    if (location.pathname !== path) return;
    if (settled === typed && settled !== inAddress) navigate(settled, { replace: true });
  }, [path, settled, typed, inAddress, navigate]);
  return [flags, setFlags] as const;
}

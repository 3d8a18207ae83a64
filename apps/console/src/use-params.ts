// Choices that are kept in the address.
import { useSearchParams } from 'wouter';

/** The query, and a function that changes some of it. A value that is undefined or empty is removed. */
export function useQueryParams() {
  const [params, setParams] = useSearchParams();
  function change(changes: Partial<Record<string, string>>, how?: { replace?: boolean }) {
    const next = new URLSearchParams(location.search);
    for (const [name, value] of Object.entries(changes))
      if (value) next.set(name, value);
      else next.delete(name);
    setParams(next, how);
  }
  return [params, change] as const;
}

export function useParam(name: string): [value: string, set: (value: string) => void] {
  const [params, change] = useQueryParams();
  return [params.get(name) ?? '', (value) => change({ [name]: value })];
}

import { useSearchParams } from 'wouter';

/** A choice that is kept in the address. Setting the empty text removes it. */
export function useParam(name: string): [value: string, set: (value: string) => void] {
  const [params, setParams] = useSearchParams();
  const set = (value: string) => {
    const next = new URLSearchParams(params);
    if (value) next.set(name, value);
    else next.delete(name);
    setParams(next);
  };
  return [params.get(name) ?? '', set];
}

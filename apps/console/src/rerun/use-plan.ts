import { useQuery } from '@tanstack/react-query';
import { request } from '../api';

/** Posts for a plan once. It then stays as it was read, until it is asked for again. */
export function usePlan<T>(path: string, asked: object) {
  const body = JSON.stringify(asked);
  return useQuery<T>({
    queryKey: [path, body],
    async queryFn({ signal }) {
      const headers = { 'content-type': 'application/json' };
      return (await request(path, { method: 'POST', headers, body, signal })).json() as Promise<T>;
    },
    staleTime: 'static',
    gcTime: 0,
  });
}

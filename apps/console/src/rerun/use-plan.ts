import { useQuery } from '@tanstack/react-query';
import { ApiError, post } from '../api';

/** The server's answer to the confirmation of a plan that no longer holds. */
const OUTDATED = 409;

/** Posts for a plan once. It then stays as it was read, until a confirmation finds it outdated. */
export function usePlan<T>(path: string, asked: object) {
  const body = JSON.stringify(asked);
  const query = useQuery<T>({
    queryKey: [path, body],
    queryFn: ({ signal }) => post<T>(path, body, signal),
    staleTime: 'static',
    gcTime: 0,
  });
  return {
    query,
    /** The plan, when it is there to be confirmed. */
    shown: query.isSuccess && !query.isFetching ? query.data : undefined,
    renewAfter: (error: unknown) => {
      if (error instanceof ApiError && error.status === OUTDATED) void query.refetch();
    },
  };
}

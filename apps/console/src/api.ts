// Every request to the server.
import type { Refusal, Session } from '@nearblue/jobs/api';
import { useMutation, useQuery, useQueryClient } from '@tanstack/react-query';
import { useRef } from 'react';

const SESSION_EVERY_MS = 5000;

export class ApiError extends Error {
  /** `status` is 0 where the server gave no answer. */
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

export type Params = Record<string, string | number | boolean | undefined>;

/** An address with a query, less the parameters that are undefined. */
export function withParams(path: string, params: Params = {}): string {
  const given = Object.entries(params).flatMap(([name, value]) =>
    value === undefined ? [] : [[name, String(value)]],
  );
  return given.length > 0 ? `${path}?${new URLSearchParams(given).toString()}` : path;
}

/** Gives a successful response, or throws the server's own words. */
export async function request(path: string, init?: RequestInit): Promise<Response> {
  const response = await fetch(`/api${path}`, init).catch((error: unknown) => {
    if (init?.signal?.aborted) throw error;
    throw new ApiError(0, 'The server does not answer. Check that "nearblue up" is running.');
  });
  if (response.ok) return response;
  const { error } = (await response.json().catch(() => ({}))) as Partial<Refusal>;
  throw new ApiError(response.status, error ?? `The server answered ${response.status}.`);
}

/** Posts a JSON text, and gives the answer. */
export async function post<T>(path: string, body: string, signal?: AbortSignal): Promise<T> {
  const headers = { 'content-type': 'application/json' };
  return (await request(path, { method: 'POST', headers, body, signal })).json() as Promise<T>;
}

interface Asking<T> {
  /** How often to ask again. */
  everyMs?: number | ((data?: T) => number | false);
  /** Show the last path's answer until this one's comes. */
  keep?: boolean;
}

/** Reads a path under /api. With no path it waits. */
export function useApi<T>(path: string | undefined, { everyMs, keep }: Asking<T> = {}) {
  return useQuery<T>({
    queryKey: [path],
    queryFn: async ({ signal }) => (await request(path ?? '', { signal })).json() as Promise<T>,
    enabled: path !== undefined,
    refetchInterval: typeof everyMs === 'function' ? ({ state }) => everyMs(state.data) : everyMs,
    placeholderData: (last) => (keep ? last : undefined),
  });
}

/** Posts to a path under /api, and then reads again whatever is shown. */
export function useAction<Result, Body extends object = object>(path: string) {
  const client = useQueryClient();
  const pending = useRef<{ text: string; answer: Promise<Result> }>(undefined);
  return useMutation({
    // A button is disabled only from the next render, and a key that is held repeats before that.
    mutationFn(body: Body) {
      const text = JSON.stringify(body);
      if (pending.current?.text !== text)
        pending.current = {
          text,
          answer: post<Result>(path, text).finally(() => (pending.current = undefined)),
        };
      return pending.current.answer;
    },
    onSuccess: () => void client.invalidateQueries(),
  });
}

/** Only the shell asks for it. Were each message to, a refusal would ask for it again without end. */
export const useSession = (asks = false) =>
  useQuery<Session>({
    queryKey: ['/session'],
    queryFn: async ({ signal }) =>
      (await request('/session', { signal })).json() as Promise<Session>,
    enabled: asks,
    refetchInterval: SESSION_EVERY_MS,
  });

/** `readOnly` hides the controls that change things. Those that need Temporal are disabled without it. */
export function useAbilities() {
  const { data } = useSession();
  return { readOnly: data?.readOnly ?? true, temporalUp: data?.temporal.up ?? false };
}

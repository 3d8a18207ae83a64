// Asks the server about a form as it is filled in.
import { useQuery } from '@tanstack/react-query';
import { useEffect, useState } from 'react';
import { post } from '../api';

const SETTLES_MS = 250;

/** A text once it has stopped changing. */
export function useSettled(text: string): string {
  const [settled, setSettled] = useState(text);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(text), SETTLES_MS);
    return () => clearTimeout(timer);
  }, [text]);
  return settled;
}

/** The last answer stays until the next comes. `fresh` says that it is about the form as it is now. */
export function useCheck<T>(path: string, form: object) {
  const typed = JSON.stringify(form);
  const body = useSettled(typed);
  const { data, error, isPlaceholderData, refetch } = useQuery<T>({
    queryKey: [path, body],
    queryFn: ({ signal }) => post<T>(path, body, signal),
    placeholderData: (last) => last,
  });
  return { data, error, refetch, fresh: body === typed && !isPlaceholderData };
}

export type Check<T> = ReturnType<typeof useCheck<T>>;

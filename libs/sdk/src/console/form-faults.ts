// Finds the field that a refusal of the command line is about.
import { InputError } from '@nearblue/core/errors';
import type { Checked, Fault, Flags } from '@nearblue/jobs/api';

function fieldOf(message: string, flags: Flags): string | undefined {
  const first = /^(?:Unknown (?:input for )?)?--([\w-]+)/.exec(message)?.[1];
  if (first) return first;
  const [, what, text = ''] = /^Unknown (\w+) "(.*?)"\./.exec(message) ?? [];
  if (what)
    return Object.keys(flags).find((name) => name.includes(what) && flags[name]?.includes(text));
  if (/^[\w ]*\bperiod "/.test(message)) return 'period';
  if (/(?:schedule's|record's|another) name\./.test(message)) return 'name';
  // The advice at the end names the flag to change.
  return [...message.matchAll(/ --([\w-]+)/g)].at(-1)?.[1];
}

function faultOf({ message }: InputError, flags: Flags): Fault {
  const field = fieldOf(message, flags);
  const missing = /^--[\w-]+ is missing/.test(message) || (field === 'name' && !flags.name);
  return { message, field, missing };
}

/** A refusal is an answer here, since a form is wrong for most of the time that it is being filled in. */
export async function checking<T>(
  flags: Flags,
  understand: () => T | Promise<T>,
): Promise<Checked<T>> {
  try {
    return { understood: await understand() };
  } catch (error) {
    if (error instanceof InputError) return { fault: faultOf(error, flags) };
    throw error;
  }
}

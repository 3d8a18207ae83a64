import { useSession } from '../api';
import { withLabels } from '../flag-names';

/** The controls that stand for a flag, and are in no form. */
const CONTROLS = { name: 'Name', force: 'Override the promotion check' };

/** Gives a function that names the screen's fields in what the server says. */
export function useMessages() {
  const labels = { ...useSession().data?.labels, ...CONTROLS };
  return (message: string) => withLabels(message, labels);
}

export const Message = ({ children = '' }: { children?: string }) => useMessages()(children);

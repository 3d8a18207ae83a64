/** A word, or a quoted text. In both, a backslash takes the next character as it is. */
const WORD = /"((?:\\.|[^"\\])*)"(?=\s|$)|((?:\\.|\S)+)/g;
const TAKE_A_VALUE = ['machine', 'login', 'user', 'password', 'account'];

/** The user name and password for a host. The `default` entry is not meant for any host in particular, so it is never used. */
export function netrcEntry(
  text: string,
  host: string,
): { username?: string; password?: string } | undefined {
  const entries: Partial<Record<string, string>>[] = [];
  let keyword: string | undefined;
  let inMacro = false;
  for (const line of text.split('\n')) {
    inMacro &&= line.trim() !== '';
    for (const [whole, quoted, bare] of line.matchAll(WORD) as Iterable<
      [string, string?, string?]
    >) {
      if (inMacro || (!keyword && whole.startsWith('#'))) break;
      const word = (quoted ?? bare ?? '').replace(/\\(.)/g, '$1');
      if (keyword) {
        Object.assign(entries.at(-1) ?? {}, { [keyword]: word });
        keyword = undefined;
        continue;
      }
      const lower = word.toLowerCase();
      if (lower === 'machine' || lower === 'default') entries.push({});
      if (TAKE_A_VALUE.includes(lower)) keyword = lower;
      inMacro = lower === 'macdef';
    }
  }
  const entry = entries.find(
    ({ machine }) => machine?.toLowerCase().replace(/^https?:\/\/|\/$/g, '') === host,
  );
  return entry && { username: entry.login ?? entry.user, password: entry.password };
}

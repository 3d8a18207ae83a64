/** A whole command in quotes, which stays as it is, or a flag. */
const COMMAND_OR_FLAG = /"nearblue [^"]*"|(?<=^|[\s(])--([a-z][a-z\d-]*)/g;

/** The server speaks of flags, as the command line does. The screen has fields for most of them. */
export const withLabels = (message: string, labels: Partial<Record<string, string>>) =>
  message.replace(COMMAND_OR_FLAG, (whole, flag?: string) => {
    if (flag === undefined) return whole;
    return Object.hasOwn(labels, flag) ? `“${labels[flag] ?? ''}”` : `the command line's ${whole}`;
  });

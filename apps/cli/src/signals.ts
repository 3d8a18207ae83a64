/**
 * Calls `stop` at the first Ctrl-C or SIGTERM, and exits at a later one. Under `npm start` one
 * key press arrives twice, from the terminal and from npm.
 */
export function onInterrupt(stop: () => void): () => void {
  let firstAt: number | undefined;
  const listener = () => {
    if (firstAt === undefined) stop();
    firstAt ??= Date.now();
    if (Date.now() - firstAt > 1000) process.exit(1);
  };
  process.on('SIGINT', listener).on('SIGTERM', listener);
  return () => process.off('SIGINT', listener).off('SIGTERM', listener);
}

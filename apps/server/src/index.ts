// The commands that run until they are stopped, with their HTTP side.
import { LOOPBACK, worker as work, type Options } from '@nearblue/sdk/services';
import { accessFor } from './access';
import { listen } from './endpoints';

export const worker = (options: Options) => work(options, listen);

export async function up(options: Options) {
  const access = accessFor(options.host ?? LOOPBACK, options.readOnly);
  // A worker alone has no use for the console's code.
  return (await import('./app')).serveConsole(options, access);
}

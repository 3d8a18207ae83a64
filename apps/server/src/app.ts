// The console's server: its guards in order, and then its routes.
import {
  ConflictError,
  flagLabels,
  gauges,
  InputError,
  messageOf,
  NotFoundError,
  storeOf,
  up,
  VERSION,
  type Backend,
  type Refusal,
  type Session,
} from '@nearblue/sdk/console';
import type { Options } from '@nearblue/sdk/services';
import { Hono, type MiddlewareHandler } from 'hono';
import { HTTPException } from 'hono/http-exception';
import * as z from 'zod';
import {
  needsOwnName,
  needsOwnOrigin,
  needsToken,
  needsWriting,
  signIn,
  signOut,
  type Access,
} from './access';
import { listen } from './endpoints';
import { formRoutes } from './form-routes';
import { bodyOf } from './input';
import { mapRoutes } from './map-routes';
import { modelRoutes } from './model-routes';
import { overviewRoutes } from './overview-routes';
import { pages } from './pages';
import { recordRoutes } from './record-routes';
import { rerunRoutes } from './rerun-routes';
import { runRoutes } from './run-routes';
import { scheduleRoutes } from './schedule-routes';

/** A route may set its own in their place. Charts bring style elements with them. */
const HEADERS = {
  'content-security-policy':
    "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'",
  'cross-origin-resource-policy': 'same-origin',
  'x-content-type-options': 'nosniff',
  'referrer-policy': 'same-origin',
  'cache-control': 'no-store',
};

const withHeaders: MiddlewareHandler = async (c, next) => {
  await next();
  for (const [name, value] of Object.entries(HEADERS))
    if (!c.res.headers.has(name)) c.res.headers.set(name, value);
};

const temporalOf = ({ withTemporal }: Backend) =>
  withTemporal(() => Promise.resolve<Session['temporal']>({ up: true })).catch(
    (error: unknown): Session['temporal'] => ({ up: false, reason: messageOf(error) }),
  );

function api(backend: Backend, access: Access) {
  return new Hono()
    .post('/session', async (c) => {
      signIn(c, access, (await bodyOf(c, z.object({ token: z.string() }))).token);
      return c.json({});
    })
    .post('/session/end', (c) => {
      signOut(c, access);
      return c.json({});
    })
    .use(needsToken(access), needsWriting(access), async (c, next) => {
      await next();
      if (c.req.method === 'POST' && !/\/(check|plan)$/.test(c.req.path)) backend.forgetProducts();
    })
    .get('/session', async (c) =>
      c.json({
        version: VERSION,
        store: storeOf(backend.options),
        readOnly: access.readOnly,
        signedIn: access.token !== undefined,
        labels: flagLabels(),
        temporal: await temporalOf(backend),
      } satisfies Session),
    )
    .get('/status', async (c) =>
      c.json({ products: await backend.products(), failures: await backend.failures() }),
    )
    .route('/', overviewRoutes(backend))
    .route('/', runRoutes(backend))
    .route('/', formRoutes(backend))
    .route('/', mapRoutes(backend))
    .route('/', recordRoutes(backend))
    .route('/', modelRoutes(backend))
    .route('/', rerunRoutes(backend))
    .route('/', scheduleRoutes(backend))
    .all('*', () => {
      throw new NotFoundError('There is no such route. docs/reference/console.md lists them.');
    });
}

export function statusFor(error: Error) {
  if (error instanceof HTTPException) return error.status;
  if (error instanceof InputError) return 400;
  return error instanceof NotFoundError ? 404 : error instanceof ConflictError ? 409 : 503;
}

/** The embedded server's web UI asks for no token and can write, so a console that is guarded leads only to one that the operator names. */
function guarded(backend: Backend, { token, readOnly }: Access): Backend {
  const isOpen = token === undefined && !readOnly;
  return isOpen || backend.options.temporalUi ? backend : { ...backend, webUi: () => undefined };
}

async function consoleApp(backend: Backend, access: Access) {
  return new Hono()
    .use(withHeaders, needsOwnName(access), needsOwnOrigin)
    .route('/api', api(guarded(backend, access), access))
    .get('*', await pages())
    .onError((error, c) => c.json({ error: messageOf(error) } satisfies Refusal, statusFor(error)));
}

export const serveConsole = (options: Options, access: Access) =>
  up(options, async (host, port, state, backend) =>
    listen(host, port, state, {
      app: await consoleApp(backend, access),
      gauges: () => gauges(backend),
    }),
  );

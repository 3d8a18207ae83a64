// The console's server: its guards in order, and then its routes.
import type { Refusal, Session } from '@nearblue/jobs/api';
import { VERSION } from '@nearblue/core/assets';
import { InputError, messageOf } from '@nearblue/core/errors';
import { Hono, type MiddlewareHandler } from 'hono';
import { HTTPException } from 'hono/http-exception';
import * as z from 'zod';
import { storeOf } from '../options';
import {
  needsOwnName,
  needsOwnOrigin,
  needsToken,
  needsWriting,
  signIn,
  type Access,
} from './access';
import type { Backend } from './backend';
import { formRoutes } from './form-routes';
import { bodyOf, notFound } from './input';
import { mapRoutes } from './map-routes';
import { modelRoutes } from './model-routes';
import { overviewRoutes } from './overview-routes';
import { pages } from './pages';
import { runRoutes } from './run-routes';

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
        temporal: await temporalOf(backend),
      } satisfies Session),
    )
    .get('/status', async (c) => c.json({ products: await backend.products() }))
    .route('/', overviewRoutes(backend))
    .route('/', runRoutes(backend))
    .route('/', formRoutes(backend))
    .route('/', mapRoutes(backend))
    .route('/', modelRoutes(backend))
    .all('*', () => {
      throw notFound('There is no such route. docs/console.md lists them.');
    });
}

export async function consoleApp(backend: Backend, access: Access) {
  return new Hono()
    .use(withHeaders, needsOwnName(access), needsOwnOrigin)
    .route('/api', api(backend, access))
    .get('*', await pages())
    .onError((error, c) => {
      const status =
        error instanceof HTTPException ? error.status : error instanceof InputError ? 400 : 503;
      return c.json({ error: messageOf(error) } satisfies Refusal, status);
    });
}

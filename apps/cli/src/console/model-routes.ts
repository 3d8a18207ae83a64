import { Hono } from 'hono';
import type { Backend } from './backend';
import { rerunRoutes } from './rerun-routes';

export const modelRoutes = (backend: Backend) => new Hono().route('/', rerunRoutes(backend));

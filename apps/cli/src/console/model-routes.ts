import { Hono } from 'hono';
import type { Backend } from './backend';

export const modelRoutes = (backend: Backend) =>
  new Hono().get('/model', (c) => c.json(backend.options));

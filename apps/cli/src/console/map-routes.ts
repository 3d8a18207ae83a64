import { Hono } from 'hono';
import type { Backend } from './backend';

export const mapRoutes = (backend: Backend) =>
  new Hono().get('/map', (c) => c.json(backend.options));

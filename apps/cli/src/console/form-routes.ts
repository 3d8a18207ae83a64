import { Hono } from 'hono';
import type { Backend } from './backend';

export const formRoutes = (backend: Backend) =>
  new Hono().get('/form', (c) => c.json(backend.options));

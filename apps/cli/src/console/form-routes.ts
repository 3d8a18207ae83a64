import type { ScheduleList } from '@nearblue/api';
import { Hono } from 'hono';
import { listSchedules } from '../schedule-records';
import type { Backend } from './backend';

export const formRoutes = (backend: Backend) =>
  new Hono().get('/schedules', async (c) =>
    c.json({ schedules: await backend.withTemporal(listSchedules) } satisfies ScheduleList),
  );

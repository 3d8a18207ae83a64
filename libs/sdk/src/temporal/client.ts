// Temporal's client is slow to load, so `cluster.ts` asks for it when it can be done beside other work.
export { Client, Connection } from '@temporalio/client';

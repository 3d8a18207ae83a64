import { joinEmbeddedServer } from '@nearblue/temporal';
import { scratchFolders } from '@nearblue/testing';
import { VERSION_MEMO, WORKFLOW_VERSION } from '@nearblue/workflows/version';
import { Client, Connection } from '@temporalio/client';
import { defaultPayloadConverter } from '@temporalio/common';
import proto from '@temporalio/proto';
import { setTimeout as sleep } from 'node:timers/promises';
import { restartOlderRuns } from './upgrade';

const { CommandType } = proto.temporal.api.enums.v1;
const scratch = scratchFolders();
const WHERE = { namespace: 'default', taskQueue: { name: 'io' } };

/** Does a run's first task as a worker would, with these commands. */
async function begin(client, workflowId, commands) {
  const handle = await client.workflow.start('reprocess', {
    workflowId,
    taskQueue: 'io',
    args: [{ of: workflowId }],
  });
  const { taskToken } = await client.withDeadline(Date.now() + 60_000, () =>
    client.workflowService.pollWorkflowTaskQueue(WHERE),
  );
  await client.workflowService.respondWorkflowTaskCompleted({ ...WHERE, taskToken, commands });
  return handle;
}

const noting = (version) => ({
  commandType: CommandType.COMMAND_TYPE_MODIFY_WORKFLOW_PROPERTIES,
  modifyWorkflowPropertiesCommandAttributes: {
    upsertedMemo: { fields: { [VERSION_MEMO]: defaultPayloadConverter.toPayload(version) } },
  },
});

const CHILD = {
  commandType: CommandType.COMMAND_TYPE_START_CHILD_WORKFLOW_EXECUTION,
  startChildWorkflowExecutionCommandAttributes: {
    workflowId: 'child',
    workflowType: { name: 'fillPeriod' },
    taskQueue: { name: 'elsewhere' },
  },
};

test('just the runs that older code began start afresh, once, from their requests', async () => {
  const server = await joinEmbeddedServer(scratch(), () => undefined);
  const connection = await Connection.connect({ address: server.address });
  try {
    const client = new Client({ connection });
    const firsts = {
      current: [noting(WORKFLOW_VERSION)],
      newer: [noting(WORKFLOW_VERSION + 1)],
      older: [noting(WORKFLOW_VERSION - 1)],
      cancelled: [],
      released: [CHILD],
    };
    const runs = {};
    for (const [id, commands] of Object.entries(firsts))
      runs[id] = await begin(client, id, commands);
    runs.waiting = await client.workflow.start('reprocess', {
      workflowId: 'waiting',
      taskQueue: 'io',
    });
    await runs.cancelled.cancel();
    while ((await client.workflow.count('ExecutionStatus = "Running"')).count < 7) await sleep(50);

    const said = [];
    for (let worker = 0; worker < 2; worker++)
      await restartOlderRuns(client, (line) => said.push(line));
    expect(said.map((line) => line.split(' ')[0]).sort()).toEqual([
      'cancelled',
      'older',
      'released',
    ]);
    const fates = {};
    for (const id of [...Object.keys(runs), 'child']) {
      const { status, runId } = await client.workflow.getHandle(id).describe();
      fates[id] =
        status.name === 'RUNNING' && runId !== runs[id]?.firstExecutionRunId
          ? 'afresh'
          : status.name;
    }
    expect(fates).toEqual({
      ...{ current: 'RUNNING', newer: 'RUNNING', waiting: 'RUNNING' },
      ...{ older: 'afresh', released: 'afresh', cancelled: 'TERMINATED', child: 'TERMINATED' },
    });
    const { events } = await client.workflow.getHandle('released').fetchHistory();
    const { input } = events[0].workflowExecutionStartedEventAttributes;
    expect(defaultPayloadConverter.fromPayload(input.payloads[0])).toEqual({ of: 'released' });
    expect(events.filter((event) => event.workflowTaskCompletedEventAttributes)).toEqual([]);
  } finally {
    await connection.close();
    await server.release();
  }
});

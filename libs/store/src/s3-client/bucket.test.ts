import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { deleteObjects, foreignClient } from './bucket';

test('a server that requires a signed Content-MD5 takes every page of a bulk delete', async () => {
  const deleted = [];
  const server = createServer(async (request, response) => {
    const body = await buffer(request);
    const { 'content-md5': md5, authorization } = request.headers;
    const valid = md5 === createHash('md5').update(body).digest('base64');
    if (!valid || !authorization.includes('content-md5'))
      return response.writeHead(400).end('<Error><Code>MissingContentMD5</Code></Error>');
    deleted.push(...Array.from(String(body).matchAll(/<Key>(.+?)<\/Key>/g), ([, key]) => key));
    response.end('<DeleteResult/>');
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const client = foreignClient({
    endpoint: `http://127.0.0.1:${server.address().port}`,
    region: 'us-east-1',
    credentials: { accessKeyId: 'test-key-id', secretAccessKey: 'test-secret', sessionToken: 't' },
  });
  const keys = Array.from({ length: 1001 }, (_, i) => `é/${i}`);
  await deleteObjects(client, 'bucket', keys).finally(() => server.close().closeAllConnections());
  expect(deleted).toEqual(keys);
});

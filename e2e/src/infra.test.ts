// Holds the Compose file and the Kubernetes manifests to the command line, and to each other.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { SEARCH_ATTRIBUTES } from '@nearblue/temporal';
import { ROOT } from '@nearblue/testing';
import { parseAllDocuments } from 'yaml';
import { ENV } from './cli';

/** A worker may take this long to stop once its grace is over. */
const WIND_DOWN_SECONDS = 10;

const read = (file) => readFileSync(join(ROOT, 'infra', file), 'utf8');
const documents = (file) =>
  parseAllDocuments(read(file), { merge: true }).map((document) => document.toJS());

const helps = {};
const helpOf = (command) =>
  (helps[command] ??= execFileSync(
    process.execPath,
    [join(ROOT, 'dist/cli.js'), command, '--help'],
    { env: ENV, encoding: 'utf8' },
  ));

const { services } = documents('compose.yaml')[0];
const [kustomization] = documents('kubernetes/kustomization.yaml');
const resources = kustomization.resources.flatMap((file) => documents(`kubernetes/${file}`));
const ofKind = (kind) => resources.filter((resource) => resource.kind === kind);
const [shared] = documents('kubernetes/pod.yaml')[0].spec.template.spec.containers;

/** A command and its flags, written either as `--name value` or as `--name=value`. */
function invocation([command, ...words]) {
  const flags = [...words.join(' ').matchAll(/--([\w-]+)(?:[ =](?!--)(\S+))?/g)];
  return {
    command,
    flags: Object.fromEntries(flags.map(([, name, value]) => [name, value ?? true])),
  };
}

const composed = Object.entries(services)
  .filter(([, { build }]) => build)
  .map(([name, service]) => ({
    name: `Compose's ${name}`,
    ...invocation(service.command.split(' ')),
    killedAfterSeconds: Number(/^(\d+)s$/.exec(service.stop_grace_period)[1]),
    hasGpu: service.build.target === 'gpu' && Boolean(service.deploy),
    service,
  }));
const deployed = ofKind('Deployment').map(({ metadata, spec: { template, strategy } }) => {
  const [container] = template.spec.containers;
  return {
    name: metadata.name,
    ...invocation(container.args),
    killedAfterSeconds: template.spec.terminationGracePeriodSeconds,
    hasGpu: container.image === 'nearblue-gpu' && 'nvidia.com/gpu' in container.resources.limits,
    labels: template.metadata.labels,
    strategy,
    container,
  };
});
const imageDefaults = [...read('Dockerfile').matchAll(/^CMD (.+)/gm)].map(([, words]) =>
  invocation(JSON.parse(words)),
);
const workersOf = (programs) => programs.filter(({ command }) => command === 'worker');

const everything = [...composed, ...deployed, ...imageDefaults];

test.each([...new Set(everything.map(({ command }) => command))])(
  'nearblue %s has every flag that it is given',
  (command) => {
    const help = helpOf(command);
    expect(help).toContain(`Usage: nearblue ${command} `);
    const known = [...help.matchAll(/^ {2}(?:-\w, )?--([\w-]+)/gm)].map(([, name]) => name);
    const given = everything
      .filter((program) => program.command === command)
      .flatMap(({ flags }) => Object.keys(flags));
    expect([...new Set(given)].filter((name) => !known.includes(name))).toEqual([]);
  },
);

test.each([...composed, ...deployed])(
  '$name listens beyond loopback, outlives its grace, and has a GPU if it trains',
  ({ flags, killedAfterSeconds, hasGpu }) => {
    expect(flags.host).toBe('0.0.0.0');
    expect(killedAfterSeconds).toBeGreaterThan(Number(flags.grace) + WIND_DOWN_SECONDS);
    const trains = flags.queues === 'gpu';
    expect([hasGpu, 'require-gpu' in flags]).toEqual([trains, trains]);
  },
);

test('every queue has its own worker, in Compose and in Kubernetes', () => {
  const [, known] = /--queues <.+?> +(\w+(?:, \w+)+)/.exec(helpOf('worker'));
  for (const programs of [composed, deployed]) {
    const queues = workersOf(programs).map(({ flags }) => flags.queues);
    expect(queues.sort()).toEqual(known.split(', ').sort());
  }
});

test('the console is given the token without which it would not start', () => {
  const token = 'NEARBLUE_CONSOLE_TOKEN';
  expect(services.console.environment[token]).toContain(`\${${token}:?`);
  const [{ name, valueFrom }] = deployed.find(({ command }) => command === 'up').container.env;
  const secret = documents('kubernetes/secrets.example.yaml').find(
    ({ metadata }) => metadata.name === valueFrom.secretKeyRef.name,
  );
  expect([name, valueFrom.secretKeyRef.key in secret.stringData]).toEqual([token, true]);
});

describe('Compose', () => {
  test.each(composed)('$name is checked and published on its port', ({ flags, service }) => {
    expect(service.healthcheck.test.join(' ')).toContain(`127.0.0.1:${flags.port}/readyz`);
    for (const port of service.ports ?? []) expect(port.split(':').at(-1)).toBe(flags.port);
  });

  test('publishes on loopback alone, pins its images, and has no default secret', () => {
    for (const { ports = [], image, environment = {} } of Object.values(services)) {
      for (const port of ports) expect(port).toMatch(/^127\.0\.0\.1:/);
      if (image) expect(image).toMatch(/:\d+\.\d+/);
      for (const [name, value] of Object.entries(environment))
        if (/PASSWORD|PWD|KEY|SECRET|TOKEN/.test(name))
          expect(value).toMatch(/^\$\{\w+:(-|\?.*)\}$/);
    }
  });

  test('takes the variables that .env.example leaves empty', () => {
    const names = (file, pattern) => new Set([...read(file).matchAll(pattern)].map(([, n]) => n));
    expect(names('.env.example', /^(\w+)=$/gm)).toEqual(names('compose.yaml', /\$\{(\w+)/g));
  });

  test("creates the workers' namespace, search attributes and bucket", () => {
    const { environment } = services.io;
    expect(environment).toMatchObject(services['temporal-namespace'].environment);
    expect(new URL(environment.NEARBLUE_STORE).host).toBe(services.bucket.entrypoint.at(-1));
    const created = read('compose/temporal-namespace.sh').matchAll(/--name (\w+) --type Keyword/g);
    expect([...created].map(([, name]) => name)).toEqual(Object.values(SEARCH_ATTRIBUTES));
  });
});

describe('Kubernetes', () => {
  const portNamed = (name) => String(shared.ports.find((port) => port.name === name).containerPort);

  test.each(deployed)('$name is probed and scraped on its port', ({ flags, container }) => {
    expect(container.name).toBe(shared.name);
    const [monitor] = ofKind('PodMonitor');
    expect(kustomization.labels[0].pairs).toMatchObject(monitor.spec.selector.matchLabels);
    const requests = [
      ...[shared.startupProbe, shared.livenessProbe, shared.readinessProbe].map((p) => p.httpGet),
      ...monitor.spec.podMetricsEndpoints,
    ];
    expect(requests.map(({ port, path }) => portNamed(port) + path)).toEqual(
      ['/healthz', '/healthz', '/readyz', '/metrics'].map((path) => flags.port + path),
    );
  });

  test.each(workersOf(deployed))('$name stops its old pods before any new one starts', (worker) =>
    expect(worker.strategy).toEqual({ type: 'Recreate' }),
  );

  test('the service leads to the console', () => {
    const [{ spec }] = ofKind('Service');
    const { labels, flags } = deployed.find(({ command }) => command === 'up');
    expect([spec.selector, portNamed(spec.ports[0].targetPort)]).toEqual([labels, flags.port]);
  });

  test.each(workersOf(deployed))(
    "$name scales by its own queue's waiting and running tasks",
    ({ name, flags: { queues: queue } }) => {
      const { spec } = ofKind('ScaledObject').find(({ spec }) => spec.scaleTargetRef.name === name);
      const [waiting, running] = spec.triggers;
      expect(spec.advanced.scalingModifiers.formula).toBe(`${waiting.name} + ${running.name}`);
      expect(waiting).toMatchObject({ type: 'temporal', metadata: { taskQueue: queue } });
      expect(running.metadata.query).toContain(
        `slots_used{namespace="${kustomization.namespace}",task_queue="${queue}"`,
      );
      expect(spec.minReplicaCount).toBe(queue === 'gpu' ? 0 : 1);
    },
  );
});

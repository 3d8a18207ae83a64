// What a dry run found.
import type { FileCounts, RunPlan, RunPreview } from '@nearblue/jobs/api';
import { Link } from 'wouter';
import { useApi, withParams } from '../api';
import { bytes, count, countOf } from '../format';
import { runLink } from '../links';
import { Card, Facts, Loaded, Loading, Message, Notice } from '../ui';

const EVERY_MS = 1000;

const filesOf = ({ found, used, failed, skipped }: FileCounts) =>
  `${count(found)} found, ${count(used)} to use, ${count(failed)} failed, ${count(skipped)} skipped`;

function Plan({ plan }: { plan: RunPlan }) {
  const { products, granules, atmosphere, batches, downloads, notes, errors } = plan;
  const names = [...new Set(products.map(({ product }) => product))];
  const tally = (name: string, reused: boolean) =>
    count(
      products.filter((one) => one.product === name && (one.status === 'reused') === reused).length,
    );
  return (
    <>
      {errors.map((error) => (
        <Notice key={error} tone="failed">
          {error}
        </Notice>
      ))}
      {products.length > 0 && (
        <>
          <Facts
            facts={{
              Granules: granules.found > 0 ? filesOf(granules) : undefined,
              Atmosphere: atmosphere && filesOf(atmosphere),
              'Batches of days':
                batches.built + batches.reused > 0
                  ? `${count(batches.built)} to sum, ${count(batches.reused)} already done`
                  : undefined,
              'To download': downloads?.granules
                ? `${countOf(downloads.granules, 'granule')}, ${bytes(downloads.bytes)}`
                : 'Nothing',
            }}
          />
          <table>
            <thead>
              <tr>
                <th>Product</th>
                <th className="number">Periods to build</th>
                <th className="number">Reused</th>
              </tr>
            </thead>
            <tbody>
              {names.map((name) => (
                <tr key={name}>
                  <th scope="row">{name}</th>
                  <td className="number">{tally(name, false)}</td>
                  <td className="number">{tally(name, true)}</td>
                </tr>
              ))}
            </tbody>
          </table>
          {notes.map((note) => (
            <small key={note}>
              <Message>{note}</Message>
            </small>
          ))}
        </>
      )}
    </>
  );
}

export function RunPlanCard({ run }: { run: string }) {
  const preview = useApi<RunPreview>(withParams('/runs/preview', { id: run }), {
    everyMs: (data) => !data?.plan && EVERY_MS,
  });
  return (
    <Card title="Plan" actions={<Link href={runLink(run)}>The dry run</Link>}>
      <div className="stack" aria-live="polite">
        <Loaded query={preview}>
          {({ plan }) => (plan ? <Plan plan={plan} /> : <Loading>Looking at the source</Loading>)}
        </Loaded>
      </div>
    </Card>
  );
}

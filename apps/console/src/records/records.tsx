// Every record, and whether it is current.
import type { RecordSummary } from '@nearblue/jobs/api';
import { Plus } from 'lucide-react';
import { Link } from 'wouter';
import { useAbilities } from '../api';
import { recordLink } from '../links';
import { Card, Empty, Loaded, Page } from '../ui';
import { RecordBadge, RecordState, useRecords } from './record-state';

const RecordCard = ({ record }: { record: RecordSummary }) => (
  <Card title={record.name} actions={<RecordBadge record={record} />}>
    <RecordState record={record}>
      <Link className="button small primary" href={recordLink(record.name)}>
        Maps and series<span className="unseen"> of {record.name}</span>
      </Link>
    </RecordState>
  </Card>
);

export function Records() {
  const query = useRecords();
  const { readOnly } = useAbilities();
  return (
    <Page
      title="Records"
      lead="A record is many sensors and years as one dataset, with the sensors corrected against each other."
      actions={
        !readOnly && (
          <Link href="/records/new" className="button primary">
            <Plus />
            New record
          </Link>
        )
      }
    >
      <Loaded query={query}>
        {({ records }) =>
          records.length === 0 ? (
            <Card>
              <Empty title="There is no record yet">
                <code>nearblue demo --record</code> makes a simulated one.
              </Empty>
            </Card>
          ) : (
            <div className="columns filled">
              {records.map((record) => (
                <RecordCard key={record.name} record={record} />
              ))}
            </div>
          )
        }
      </Loaded>
    </Page>
  );
}

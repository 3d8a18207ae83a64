// NASA's own bucket, which lends keys for an hour, and only to machines in its region.
import type { S3 } from '@aws-sdk/client-s3';
import { BadFileError, InputError } from '@nearblue/core/errors';
import { loadS3, nameOf, statusOf, type S3Address } from '@nearblue/store/s3-client';
import { objectFrom, textOf, TransientError, type Asking, type RangeReader } from '../index';
import * as z from 'zod';
import type { Session } from './session';

const RENEW_BEFORE_MS = 5 * 60_000;
const KEYS = z.object({
  accessKeyId: z.string(),
  secretAccessKey: z.string(),
  sessionToken: z.string(),
  expiration: z.string(),
});

interface Loan {
  client: S3;
  renewAt: number;
}

async function borrow(session: Session, asking: Asking): Promise<Loan> {
  const { s3Credentials, s3Region: region, s3Endpoint: endpoint } = session.settings;
  const noKeys = () =>
    new InputError(`${s3Credentials} gave no S3 keys. Check earthdata.s3-credentials.`);
  const answer = await session.open(new URL(s3Credentials), asking).catch((error: unknown) => {
    throw error instanceof BadFileError ? noKeys() : error;
  });
  const text = await textOf(answer.body);
  let keys: z.infer<typeof KEYS>;
  try {
    keys = KEYS.parse(JSON.parse(text));
  } catch {
    throw noKeys();
  }
  const { expiration, ...credentials } = keys;
  return {
    client: (await loadS3()).foreignClient({ region, endpoint, credentials }),
    // The time has a space where ISO 8601 has a T.
    renewAt: (Date.parse(expiration.replace(' ', 'T')) || Date.now() + 3_600_000) - RENEW_BEFORE_MS,
  };
}

const loans = new WeakMap<Session, Promise<Loan | undefined>>();

function currentLoan(session: Session, asking: Asking): Promise<Loan> {
  const loan = (loans.get(session) ?? Promise.resolve(undefined)).then((held) =>
    held && Date.now() < held.renewAt ? held : borrow(session, asking),
  );
  loans.set(
    session,
    loan.catch(() => undefined),
  );
  return loan;
}

export function directSource(session: Session, address: S3Address, asking: Asking): RangeReader {
  return async (offset) => {
    const loan = await currentLoan(session, asking);
    return objectFrom(loan.client, address, offset, asking).catch((error: unknown) => {
      if (statusOf(error) === undefined) throw error;
      if (/Token|InvalidAccessKeyId/.test(nameOf(error))) {
        loan.renewAt = 0;
        throw new TransientError('the S3 keys have expired');
      }
      throw new InputError(
        `NASA's bucket ${address.bucket} refused access (${nameOf(error)}). Direct S3 works only from inside AWS ${session.settings.s3Region}; elsewhere, leave out --direct-s3.`,
      );
    });
  };
}

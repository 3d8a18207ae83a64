/** What can be made to go wrong. A wrong password needs no switch. */
export const FAULTS = {
  'cmr-429': 'CMR answers 429, with Retry-After',
  'cmr-503': 'CMR answers 503',
  'cmr-time-out': 'CMR gives half a page and the header CMR-Time-Out',
  'cmr-timed-out': 'the same, spelt CMR-Timed-Out',
  'cmr-short': 'CMR gives half a page, and no sign but CMR-Hits',
  'listed-twice': 'CMR lists a granule again, in a later revision with a wrong size',
  'login-page': 'the data host sends the login page with status 200',
  'expired-token': 'the data host refuses the token with 401',
  licence: 'the data host answers 403 with a resolution_url',
  '429': 'the data host answers 429, with Retry-After',
  '503': 'the data host answers 503',
  '404': 'the data host does not have the file',
  maintenance: 'the data host sends some other web page with status 200',
  cut: 'the connection closes halfway through the body',
  stall: 'the body stops halfway, and the connection stays open',
  corrupt: 'some bytes of the body are wrong',
  'no-ranges': 'a Range header is ignored',
  'expired-keys': 'the bucket says that the S3 keys have expired',
  'wrong-region': 'the bucket denies access, as it does from outside its region',
} as const;

export type Fault = keyof typeof FAULTS;

export interface Occasion {
  /** Only for the files or collections whose names hold this. */
  of?: string;
  times?: number;
  retryAfter?: string;
}

export function faultSwitches() {
  const on = new Map<Fault, Required<Occasion>>();
  return {
    fail(fault: Fault, { of = '', times = Infinity, retryAfter = '2' }: Occasion = {}): void {
      on.set(fault, { of, times, retryAfter });
    },
    mend: () => on.clear(),
    /** Whether a fault strikes now, which uses up one of its times. */
    strikes(fault: Fault, name: string): Required<Occasion> | undefined {
      const occasion = on.get(fault);
      return occasion && name.includes(occasion.of) && occasion.times-- > 0 ? occasion : undefined;
    },
  };
}

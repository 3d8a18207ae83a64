// What stands around every view.
import {
  Activity,
  BrainCircuit,
  CalendarClock,
  ChartLine,
  Earth,
  LayoutGrid,
  Plus,
} from 'lucide-react';
import { useEffect, useRef, useState } from 'react';
import { Link, useLocation } from 'wouter';
import { ApiError, useSession } from './api';
import { utc } from './format';
import { SignIn, SignOut } from './sign-in';
import { ThemeButton } from './theme';
import { Badge, Loading, Notice } from './ui';
import { Views } from './views';

const SECTIONS = [
  { href: '/', at: /^\/$/, label: 'Overview', Icon: LayoutGrid },
  { href: '/runs', at: /^\/run/, label: 'Runs', Icon: Activity },
  { href: '/map', at: /^\/map/, label: 'Map', Icon: Earth },
  { href: '/records', at: /^\/record/, label: 'Records', Icon: ChartLine },
  { href: '/models', at: /^\/models/, label: 'Models', Icon: BrainCircuit },
  { href: '/schedules', at: /^\/schedules/, label: 'Schedules', Icon: CalendarClock },
  { href: '/new', at: /^\/new/, label: 'New run', Icon: Plus, writes: true },
];

function Clock() {
  const [now, setNow] = useState(() => new Date());
  useEffect(() => {
    const timer = setInterval(() => setNow(new Date()), 1000);
    return () => clearInterval(timer);
  }, []);
  return <time className="clock">{utc(now.toISOString())}</time>;
}

export function Shell() {
  const { data: session, error, isFetched } = useSession(true);
  const [path] = useLocation();
  const main = useRef<HTMLElement>(null);
  const shown = useRef(path);
  // A link that has gone with its view would leave the keyboard nowhere.
  useEffect(() => {
    if (shown.current !== path) main.current?.focus({ preventScroll: true });
    if (shown.current !== path) scrollTo(0, 0);
    shown.current = path;
  }, [path]);

  // While it is asked again, a query with no data drops its error.
  const [lastError, setLastError] = useState(error);
  if (error !== lastError && (error || session)) setLastError(error);
  const locked = lastError instanceof ApiError && lastError.status === 401;
  const temporal = lastError ? undefined : session?.temporal;
  return (
    <>
      <a className="skip" href="#view">
        Skip to the view
      </a>
      <header className="top">
        <Link href="/" className="brand">
          <img src="/icon.svg" alt="" />
          nearblue
        </Link>
        <nav aria-label="Views">
          {SECTIONS.filter(({ writes }) => !locked && (!writes || session?.readOnly === false)).map(
            ({ href, at, label, Icon }) => (
              <Link key={href} href={href} aria-current={at.test(path) ? 'page' : undefined}>
                <Icon />
                {label}
              </Link>
            ),
          )}
        </nav>
        <div className="row">
          {session?.readOnly && <Badge tone="missing">Read-only</Badge>}
          {temporal && (
            <Badge tone={temporal.up ? 'current' : 'failed'}>
              Temporal {temporal.up ? 'up' : 'down'}
            </Badge>
          )}
          <Clock />
          <ThemeButton />
          {session?.signedIn && !locked && <SignOut />}
        </div>
      </header>
      <main id="view" ref={main} tabIndex={-1}>
        {lastError && !locked && (
          <Notice tone="failed" banner>
            {lastError.message} What is shown may be out of date.
          </Notice>
        )}
        {temporal?.up === false && (
          <Notice tone="failed" banner>
            <strong>Temporal is down.</strong> Products, maps and models come from the store and
            still show; runs and schedules wait for it. {temporal.reason}
          </Notice>
        )}
        {locked ? <SignIn /> : isFetched ? <Views /> : <Loading />}
      </main>
    </>
  );
}

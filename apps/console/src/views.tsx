// Each view and its address.
import { Component, lazy, Suspense, type ReactNode } from 'react';
import { Link, Route, Switch, useLocation } from 'wouter';
import { NewRun } from './forms/new-run';
import { Schedules } from './forms/schedules';
import { Overview } from './overview/overview';
import { RunView } from './runs/run';
import { Runs } from './runs/runs';
import { Empty, Loading, Notice, Page } from './ui';

// These bring the map and chart libraries with them.
const MapView = lazy(async () => ({ default: (await import('./map/map-view')).MapView }));
const Models = lazy(async () => ({ default: (await import('./models/models')).Models }));

class Boundary extends Component<{ children: ReactNode }, { error?: Error }> {
  override state: { error?: Error } = {};
  static getDerivedStateFromError = (error: Error) => ({ error });

  override render() {
    if (!this.state.error) return this.props.children;
    return (
      <Page title="This view could not be shown">
        <Notice tone="failed">
          {this.state.error.message} <a href={location.href}>Load it again</a>, which also picks up
          an upgraded server.
        </Notice>
      </Page>
    );
  }
}

export function Views() {
  const [path] = useLocation();
  return (
    <Boundary key={path}>
      <Suspense fallback={<Loading />}>
        <Switch>
          <Route path="/" component={Overview} />
          <Route path="/runs" component={Runs} />
          <Route path="/run" component={RunView} />
          <Route path="/map" component={MapView} />
          <Route path="/models/*?" component={Models} />
          <Route path="/schedules/*?" component={Schedules} />
          <Route path="/new" component={NewRun} />
          <Route>
            <Page title="Not found">
              <Empty title="There is no view at this address">
                <Link href="/">Go to the overview</Link>
              </Empty>
            </Page>
          </Route>
        </Switch>
      </Suspense>
    </Boundary>
  );
}

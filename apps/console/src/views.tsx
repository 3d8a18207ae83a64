// Each view and its address.
import { Component, useEffect, useState, type ComponentType, type ReactNode } from 'react';
import { Link, Route, Switch, useLocation } from 'wouter';
import { NewRun } from './forms/new-run';
import { Schedules } from './forms/schedules';
import { Overview } from './overview/overview';
import { NewRecord } from './records/new-record';
import { Records } from './records/records';
import { RunView } from './runs/run';
import { Runs } from './runs/runs';
import { Empty, Loading, Notice, Page } from './ui';

/** React's own `lazy` holds a view back until its fallback has shown for 300 ms. */
function deferred(load: () => Promise<ComponentType>) {
  return function Deferred() {
    const [loaded, setLoaded] = useState<{ View: ComponentType } | Error>();
    useEffect(() => {
      load().then((View) => setLoaded({ View }), setLoaded);
    }, []);
    if (loaded instanceof Error) throw loaded;
    return loaded ? <loaded.View /> : <Loading />;
  };
}

// These bring the map and chart libraries with them.
const loadMap = async () => (await import('./map/map-view')).MapView;
const MapView = deferred(loadMap);
const RecordView = deferred(async () => (await import('./records/record-view')).RecordView);
const Models = deferred(async () => (await import('./models/models')).Models);
// A first view need not wait for the session before it fetches its code.
if (location.pathname === '/map') loadMap().catch(() => undefined);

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
      <Switch>
        <Route path="/" component={Overview} />
        <Route path="/runs" component={Runs} />
        <Route path="/run" component={RunView} />
        <Route path="/map" component={MapView} />
        <Route path="/records" component={Records} />
        <Route path="/records/new" component={NewRecord} />
        <Route path="/record" component={RecordView} />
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
    </Boundary>
  );
}

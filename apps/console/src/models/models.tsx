import { Route, Switch } from 'wouter';
import { ModelView } from './model';
import './models.css';
import { RegistryView } from './registry';

export const Models = () => (
  <Switch>
    <Route path="/models/:id">{({ id }) => <ModelView id={id} />}</Route>
    <Route component={RegistryView} />
  </Switch>
);

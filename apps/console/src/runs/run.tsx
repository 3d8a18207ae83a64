import { Page } from '../ui';

export const RunView = () => <Page title="Run" />;

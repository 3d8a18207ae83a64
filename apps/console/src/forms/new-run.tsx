import { Page } from '../ui';

export const NewRun = () => <Page title="New run" />;

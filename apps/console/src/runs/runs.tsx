import { Page } from '../ui';

export const Runs = () => <Page title="Runs" />;

import { Page } from '../ui';

export const Overview = () => <Page title="Overview" />;

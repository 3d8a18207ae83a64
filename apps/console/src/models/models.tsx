import { Page } from '../ui';

export const Models = () => <Page title="Models" />;

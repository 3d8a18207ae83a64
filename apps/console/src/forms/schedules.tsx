import { Page } from '../ui';

export const Schedules = () => <Page title="Schedules" />;

import { Page } from '../ui';

export const MapView = () => <Page title="Map" />;

// For suites that build hundreds of products: drawing the picture is most of a small one's cost.
import { jest } from '@jest/globals';

jest.unstable_mockModule('../../libs/formats/reports/src/maps/quicklook', () => ({
  drawValues: undefined,
  drawQuicklook: async (_raster, { title }) => Buffer.from(`A picture of ${title}`),
}));

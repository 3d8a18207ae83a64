/**
 * The suites that take over half a minute, longest first. `npm run test:long` runs them, and
 * `npm test` runs the rest.
 */
export const LONG_SUITES = [
  'e2e/src/compositing.test.ts',
  'e2e/src/crashes.test.ts',
  'e2e/src/download.test.ts',
  'e2e/src/download-faults.test.ts',
  'e2e/src/real-files.test.ts',
  'e2e/src/toa-colour.test.ts',
  'e2e/src/s3.test.ts',
  'e2e/src/training.test.ts',
  'e2e/src/irradiance.test.ts',
  'e2e/src/cdom.test.ts',
  'e2e/src/radiances.test.ts',
  'e2e/src/rerun.test.ts',
  'e2e/src/temporal.test.ts',
  'e2e/src/matchup.test.ts',
  'e2e/src/models.test.ts',
  'e2e/src/console.test.ts',
  'e2e/src/reports.test.ts',
  'e2e/src/schedules.test.ts',
  'e2e/src/secrets.test.ts',
  'e2e/src/albedo.test.ts',
  'e2e/src/bad-input.test.ts',
  'tools/models/src/shipped-models.test.ts',
  'e2e/src/releases.test.ts',
  'tools/models/src/shipped-cdom.test.ts',
  'libs/formats/insitu/src/insitu.test.ts',
  'libs/core/store/src/contract.test.ts',
  'tools/models/src/irradiance-table.test.ts',
  'tools/bench/src/global-peers.test.ts',
];

// For `npm run lint`: files, exports and dependencies that nothing uses.
import { ENTRY_POINTS } from './tools/setup/programs.mjs';

export default {
  entry: [
    ...Object.values(ENTRY_POINTS),
    'apps/console/src/main.tsx',
    // The build loads these by their paths.
    'libs/science/assembly/{index,lanes}.ts',
    'libs/sdk/src/schemas/json-schemas.ts',
    // Jest loads these.
    '**/*.test.ts',
    'tools/testing/*.mjs',
  ],
  project: ['{apps,e2e,libs,tools,workflows}/**/*.{ts,tsx,mjs}'],
  ignoreDependencies: [
    // Named in a string.
    '@swc/jest',
    'assemblyscript',
    'dejavu-fonts-ttf',
    'oxlint',
    // Parts of Jest, which must be of its own version.
    '@jest/.+',
    'jest-environment-node',
  ],
  // Its plugin would take every library's index for an entry, and so miss their unused exports.
  jest: false,
  ignoreBinaries: ['mount', 'umount', 'nvidia-smi'],
};

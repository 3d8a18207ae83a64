// `npm run lint:unused`: files, exports and dependencies that nothing uses.
import { ENTRY_POINTS } from './tools/setup/programs.mjs';

export default {
  entry: [
    // knip finds the library by package.json's exports.
    ...Object.values(ENTRY_POINTS).filter((file) => file !== ENTRY_POINTS.index),
    'apps/console/src/main.tsx',
    // The build loads these by their paths.
    'libs/science/assembly/{index,lanes}.ts',
    'libs/sdk/src/schemas/json-schemas.ts',
    '**/*.test.ts',
  ],
  project: ['{apps,e2e,libs,tools,workflows}/**/*.{ts,tsx,mjs}'],
  ignoreDependencies: [
    // Named in a string, or run as a program.
    'assemblyscript',
    'dejavu-fonts-ttf',
    'nx',
    // Parts of Jest, which must be of its own version.
    '@jest/.+',
    'jest-environment-node',
  ],
  ignoreBinaries: ['mount', 'umount', 'nvidia-smi'],
};

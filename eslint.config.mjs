import js from '@eslint/js';
import nx from '@nx/eslint-plugin';
import prettier from 'eslint-config-prettier';
import hooks from 'eslint-plugin-react-hooks';
import globals from 'globals';
import ts from 'typescript-eslint';

// A layer imports from itself and from the layers after it. The command line and the server
// call only the SDK. Tools use the libraries, and nothing that is shipped uses them.
const LIBRARIES = ['stage', 'product', 'format', 'core'];
const MAY_IMPORT = {
  e2e: ['app', 'sdk', 'worker', 'workflow', 'tool', ...LIBRARIES],
  app: ['app', 'sdk'],
  browser: LIBRARIES,
  sdk: ['worker', 'workflow', ...LIBRARIES],
  worker: ['workflow', ...LIBRARIES],
  tool: ['tool', 'sdk', 'workflow', ...LIBRARIES],
  ...Object.fromEntries(LIBRARIES.map((layer, i) => [layer, LIBRARIES.slice(i)])),
  workflow: LIBRARIES,
  testing: [],
};

// The planner loads this stage only for orbits. Its tasks and its small `definitions` do not wait.
// A test may load any library late, after its mocks.
const LAZY = ['@nearblue/radiances', '@nearblue/radiances/definitions'];

const boundaries = (...everywhere) => [
  'error',
  {
    checkDynamicDependenciesExceptions: everywhere.includes('testing') ? ['@nearblue/**'] : LAZY,
    depConstraints: Object.entries(MAY_IMPORT).map(([layer, allowed]) => ({
      sourceTag: `layer:${layer}`,
      onlyDependOnLibsWithTags: [...allowed, ...everywhere].map((name) => `layer:${name}`),
    })),
  },
];

export default ts.config(
  { ignores: ['dist', '.nx', '.venv', 'coverage', 'nearblue-store'] },
  js.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    plugins: { '@nx': nx },
    rules: { '@nx/enforce-module-boundaries': boundaries(), eqeqeq: 'error' },
  },
  {
    files: ['**/*.ts', '**/*.tsx'],
    ignores: ['**/*.test.ts', 'e2e/**'],
    extends: [ts.configs.strictTypeChecked],
    languageOptions: { parserOptions: { project: './tsconfig.json' } },
    rules: {
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
    },
  },
  {
    files: ['apps/console/src/**/*.{ts,tsx}'],
    ignores: ['**/*.test.ts'],
    languageOptions: {
      globals: globals.browser,
      parserOptions: { project: './apps/console/tsconfig.json' },
    },
    plugins: { 'react-hooks': hooks },
    rules: {
      'react-hooks/rules-of-hooks': 'error',
      'react-hooks/exhaustive-deps': 'error',
      // File names and error text must stay text.
      'no-restricted-syntax': [
        'error',
        ...[
          'JSXAttribute[name.name="dangerouslySetInnerHTML"]',
          'MemberExpression[property.name=/^(inner|outer|insertAdjacent)HTML$/]',
        ].map((selector) => ({ selector, message: 'Put text into the page as text.' })),
      ],
    },
  },
  {
    files: ['libs/science/assembly/*.ts'],
    languageOptions: {
      parserOptions: { project: './libs/science/assembly/tsconfig.json' },
    },
  },
  {
    files: ['**/*.test.ts', 'e2e/**/*.ts'],
    extends: [ts.configs.strict],
    languageOptions: { globals: globals.jest },
    rules: { '@nx/enforce-module-boundaries': boundaries('testing') },
  },
  {
    files: ['apps/**/*.test.ts'],
    rules: { '@nx/enforce-module-boundaries': boundaries('testing', ...LIBRARIES) },
  },
  {
    // These know products only as the catalogue's records, so a new one changes none of them.
    files: ['{apps,workflows,libs/graph,libs/sdk,libs/stages}/**/*.{ts,tsx}'],
    ignores: ['**/*.test.ts'],
    rules: { 'no-restricted-imports': ['error', { patterns: ['@nearblue/products/*'] }] },
  },
  {
    // Workflow code runs in Temporal's deterministic sandbox, which has no Node.js in it.
    files: ['workflows/**/*.ts'],
    ignores: ['**/*.test.ts'],
    rules: {
      '@typescript-eslint/no-restricted-imports': [
        'error',
        { patterns: [{ group: ['@nearblue/*', 'node:*'], allowTypeImports: true }] },
      ],
    },
  },
  prettier,
);

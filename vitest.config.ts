import { existsSync } from 'node:fs';
import { defineConfig, type TestUserConfig } from 'vitest/config';

/** Folders whose tests need more than Node: the shared corpus, Python's ASE and SciPy, PostgreSQL, a browser. */
const EXTERNAL = ['corpus', 'peers', 'services', 'browser'];
const testsIn = (...folders: string[]) => folders.map((folder) => `test/${folder}/**/*.test.ts`);

const hasShared = existsSync(new URL('../shared/corpus', import.meta.url));

const COMMON = {
  setupFiles: ['test/support/setup.ts'],
  testTimeout: 120_000,
  hookTimeout: 120_000,
  // Loading the product anew for each file would take longer than most tests, so no test may mock a module.
  isolate: false,
  restoreMocks: true,
  experimental: { fsModuleCache: true },
};

const project = (name: string, test: TestUserConfig) => ({
  // Vite would take graphql's ES build and Node its CommonJS one, and types of the two do not mix.
  resolve: { alias: [{ find: /^graphql$/, replacement: 'graphql/index.js' }] },
  test: { name, ...COMMON, ...test },
});

export default defineConfig({
  test: {
    maxWorkers: 2,
    projects: [
      project('unit', { include: ['test/**/*.test.ts'], exclude: testsIn(...EXTERNAL) }),
      project('corpus', { include: hasShared ? testsIn('corpus') : ['test/corpus/present.test.ts'] }),
      project('peers', { include: testsIn('peers') }),
      project('browser', { include: testsIn('browser') }),
      // The tests of the store and the API run a second time here, on PostgreSQL and S3.
      project('services', {
        include: testsIn('services', 'store', 'schema', 'server'),
        // These are slow, and are about analyses and limits rather than the database.
        exclude: [
          'test/schema/{states,grid,fourier,structure-operations,next-calculation,analyses}.test.ts',
          'test/server/limits.test.ts',
        ],
        globalSetup: ['test/support/services.ts'],
      }),
    ],
  },
});

import { defineConfig } from 'vitest/config';

/** Folders whose tests need more than Node: the shared corpus, Python's ASE and SciPy, PostgreSQL, a browser. */
const external = ['corpus', 'peers', 'services', 'browser'];
const common = { setupFiles: ['test/support/setup.ts'], testTimeout: 60_000, hookTimeout: 120_000 };

// Vite would take graphql's ES build and Node its CommonJS one, and types of the two do not mix.
const resolve = { alias: [{ find: /^graphql$/, replacement: 'graphql/index.js' }] };

export default defineConfig({
  test: {
    maxWorkers: 2,
    projects: [
      {
        resolve,
        test: {
          ...common,
          name: 'unit',
          include: ['test/**/*.test.ts'],
          exclude: external.map((name) => `test/${name}/**`),
        },
      },
      ...external.map((name) => ({ resolve, test: { ...common, name, include: [`test/${name}/**/*.test.ts`] } })),
    ],
  },
});

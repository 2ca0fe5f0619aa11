// Joins the modules of the command line and its threads into few files. Finding and opening hundreds of them took much
// of a short command's time, and more on a cluster's network disk. The library and its packages stay as they are.
import { basename, join } from 'node:path';
import { build } from 'rolldown';
import { root } from './shell.mjs';

const PROGRAMS = [
  'cli/main',
  'parallel/helper',
  'resolvers/workers/worker',
  'store/ingestion/prepare-worker',
  'store/jobs/job-process',
];

/** Replaces each compiled program with one that loads from dist/bundle. */
export async function bundlePrograms() {
  const dist = join(root, 'dist');
  for (const program of PROGRAMS) {
    const path = join(dist, `${program}.js`);
    // The program stays out of the part that others import, or they would wait for ever on its top-level await.
    const start = { name: 'start', tags: ['$initial'], test: (id) => id !== path };
    await build({
      input: { [program]: path },
      platform: 'node',
      external: (id, _, isResolved) => !isResolved && !id.startsWith('.') && !id.startsWith(dist),
      checks: { ineffectiveDynamicImport: false },
      output: {
        dir: dist,
        chunkFileNames: `bundle/${basename(program)}/[name].js`,
        codeSplitting: { groups: [start] },
        comments: false,
      },
    });
  }
}

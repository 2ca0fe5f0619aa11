// Joins the modules of the command line and its threads into few files, with those of the packages that they use. Finding
// and opening hundreds of them took most of a short command's time, and more on a cluster's network disk. The library
// stays as it is.
import { writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'rolldown';
import { licencesOf } from './licences.mjs';
import { root } from './shell.mjs';

const PROGRAMS = [
  'cli/main',
  'parallel/helper',
  'resolvers/workers/worker',
  'store/ingestion/prepare-worker',
  'store/jobs/job-process',
];

/** Native code, packages that read files of their own, and those that few commands load. package.json has to list each. */
const UNBUNDLED =
  /^(libsql|@resvg\/.*|piscina|pino|pdfkit|svg-to-pdfkit|canvas|pg|pg-.*|@prisma\/adapter-pg|prom-client|aws4fetch|tar(\/.*)?|yauzl|@graphql-yoga\/render-graphiql)$/;

const dist = join(root, 'dist');

/** Prisma ships its query compiler as megabytes of base64 in a script, which Node is slow to parse. */
const queryCompilerAsFile = {
  name: 'query-compiler-as-file',
  load: {
    filter: { id: /\.wasm-base64\.mjs$/ },
    async handler(id) {
      const path = `dist/bundle/${basename(id, '-base64.mjs')}`;
      const { wasm } = await import(pathToFileURL(id).href);
      this.emitFile({ type: 'asset', fileName: path.slice('dist/'.length), source: Buffer.from(wasm, 'base64') });
      return `import { readFileSync } from 'node:fs';
        import { packagePath } from ${JSON.stringify(join(dist, 'package.js'))};
        export const wasm = readFileSync(packagePath('${path}'));`;
    },
  },
};

/** Replaces each compiled program with one that loads from dist/bundle. */
export async function bundlePrograms() {
  const modules = [];
  for (const program of PROGRAMS) {
    const path = join(dist, `${program}.js`);
    // The program stays out of the part that others import, or they would wait for ever on its top-level await.
    const start = { name: 'start', tags: ['$initial'], test: (id) => id !== path };
    const { output } = await build({
      input: { [program]: path },
      platform: 'node',
      external: UNBUNDLED,
      // The rest of the client is for databases on a network.
      resolve: { alias: { '@libsql/client': '@libsql/client/sqlite3' } },
      transform: { define: { 'process.env.NODE_ENV': "'production'" } },
      plugins: [queryCompilerAsFile],
      checks: { ineffectiveDynamicImport: false },
      output: {
        dir: dist,
        chunkFileNames: `bundle/${basename(program)}/[name].js`,
        codeSplitting: { groups: [start] },
        comments: false,
      },
    });
    modules.push(...output.flatMap(({ moduleIds = [] }) => moduleIds));
  }
  writeFileSync(join(dist, 'bundle/licences.txt'), licencesOf(modules));
}

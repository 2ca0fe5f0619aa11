// npm start [-- PATH... OPTIONS]: install, build, ingest the paths (else examples/) and serve.
import { join } from 'node:path';
import { build, installIfNeeded, root } from './shell.mjs';

installIfNeeded();
build();

process.env.CONQUESTDB_URL ||= join(root, 'conquestdb-data');
// npm runs scripts in the checkout, but the user's paths start from where they typed the command.
process.chdir(process.env.INIT_CWD ?? root);
process.argv.splice(2, 0, 'start');
await import('../dist/cli/main.js');

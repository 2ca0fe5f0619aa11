import { chmodSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import './generate.mjs';
import { buildWeb } from './build-web.mjs';
import { bundlePrograms } from './bundle-programs.mjs';
import { root, runTool } from './shell.mjs';

rmSync(join(root, 'dist'), { recursive: true, force: true });
runTool('typescript', 'tsc', ['--noCheck']);
await bundlePrograms();
chmodSync(join(root, 'dist/cli/main.js'), 0o755);
buildWeb(join(root, 'dist/web'));

// npm test [-- FILTER...]: the tests that need nothing but Node.
import { build, installIfNeeded, runTool } from './shell.mjs';

installIfNeeded();
build();
runTool('vitest', 'vitest', ['run', '--project', 'unit', ...process.argv.slice(2)], { stdio: 'inherit' });

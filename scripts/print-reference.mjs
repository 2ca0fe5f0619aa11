// Rewrites docs/analyses.md from the declarations that print-schema.mjs has just compiled.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { referencePage } from '../dist/cli/analysis/reference.js';
import { root } from './shell.mjs';

writeFileSync(join(root, 'docs/analyses.md'), referencePage());

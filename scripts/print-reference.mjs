// Rewrites the generated parts of docs/ from the declarations that print-schema.mjs has just compiled.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { generatedPages } from '../dist/cli/analysis/reference.js';
import { root } from './shell.mjs';

const docs = join(root, 'docs');
const names = readdirSync(docs).filter((name) => name.endsWith('.md'));
const pages = Object.fromEntries(names.map((name) => [name, readFileSync(join(docs, name), 'utf8')]));
for (const [name, text] of Object.entries(generatedPages(pages)))
  if (text !== pages[name]) writeFileSync(join(docs, name), text);

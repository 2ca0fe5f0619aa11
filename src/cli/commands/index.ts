import type { Command } from 'commander';
import { registerBackup } from './backup.js';
import { registerCopy } from './copy.js';
import { registerGc } from './gc.js';
import { registerRestore } from './restore.js';
import { registerToken } from './token.js';
import { registerVerify } from './verify.js';
import { registerWorker } from './worker.js';
import { registerCompare } from './compare.js';
import { registerConvert } from './convert.js';
import { registerExport } from './export.js';
import { registerPlot } from './plot.js';
import { registerIngest } from './ingest.js';
import { registerList } from './list.js';
import { registerQuery } from './query.js';
import { registerServe } from './serve.js';
import { registerShow } from './show.js';
import { registerStart } from './start.js';

/** In the order that `--help` lists them. */
export const COMMANDS: readonly ((program: Command) => void)[] = [
  registerStart,
  registerIngest,
  registerServe,
  registerQuery,
  registerList,
  registerShow,
  registerExport,
  registerPlot,
  registerCompare,
  registerConvert,
  registerToken,
  registerWorker,
  registerBackup,
  registerRestore,
  registerCopy,
  registerVerify,
  registerGc,
];

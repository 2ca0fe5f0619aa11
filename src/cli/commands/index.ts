import type { Command } from 'commander';
import { registerBackup } from './backup.js';
import { registerCompare } from './compare.js';
import { registerCompletion } from './completion.js';
import { registerConvert } from './convert.js';
import { registerCopy } from './copy.js';
import { registerExport } from './export.js';
import { registerGc } from './gc.js';
import { registerIngest } from './ingest.js';
import { registerList } from './list.js';
import { registerMove, registerNote, registerRename, registerTag } from './organise.js';
import { registerPlot } from './plot.js';
import { registerQuery } from './query.js';
import { registerRestore } from './restore.js';
import { registerServe } from './serve.js';
import { registerShow } from './show.js';
import { registerStart } from './start.js';
import { registerToken } from './token.js';
import { registerDelete, registerDrop, registerTrash, registerUndelete } from './trash.js';
import { registerVerify } from './verify.js';
import { registerWorker } from './worker.js';

/** In the order that `--help` lists them. Each loads what its work needs only when it is called. */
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
  registerTag,
  registerNote,
  registerRename,
  registerMove,
  registerDelete,
  registerDrop,
  registerTrash,
  registerUndelete,
  registerToken,
  registerWorker,
  registerBackup,
  registerRestore,
  registerCopy,
  registerVerify,
  registerGc,
  registerCompletion,
];

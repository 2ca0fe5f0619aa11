import type { Command } from 'commander';

/** In the order that `--help` lists them. Each is loaded only if it is called, or if all have to be listed. */
export const COMMANDS: ReadonlyMap<string, () => Promise<(program: Command) => void>> = new Map([
  ['start', async () => (await import('./start.js')).registerStart],
  ['ingest', async () => (await import('./ingest.js')).registerIngest],
  ['serve', async () => (await import('./serve.js')).registerServe],
  ['query', async () => (await import('./query.js')).registerQuery],
  ['list', async () => (await import('./list.js')).registerList],
  ['show', async () => (await import('./show.js')).registerShow],
  ['export', async () => (await import('./export.js')).registerExport],
  ['plot', async () => (await import('./plot.js')).registerPlot],
  ['compare', async () => (await import('./compare.js')).registerCompare],
  ['convert', async () => (await import('./convert.js')).registerConvert],
  ['token', async () => (await import('./token.js')).registerToken],
  ['worker', async () => (await import('./worker.js')).registerWorker],
  ['backup', async () => (await import('./backup.js')).registerBackup],
  ['restore', async () => (await import('./restore.js')).registerRestore],
  ['copy', async () => (await import('./copy.js')).registerCopy],
  ['verify', async () => (await import('./verify.js')).registerVerify],
  ['gc', async () => (await import('./gc.js')).registerGc],
]);

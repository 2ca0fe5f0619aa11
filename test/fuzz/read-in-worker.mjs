// Runs in a thread of its own, so that a reader that hangs or takes all memory can be stopped and told of.
import { ArraySource, importFile, MemoryFolder, readRun, UserError } from '../../dist/index.js';

/** The paths, with list positions left out, at which a value holds something that is no finite number. */
async function lostValues(value, path, found) {
  if (value instanceof ArraySource) return lostValues(await value.read(), path, found);
  if (typeof value === 'number' ? !Number.isFinite(value) : ArrayBuffer.isView(value) && !value.every(Number.isFinite))
    found.add(path);
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return found;
  const plain = value.toRecord?.() ?? value;
  for (const [key, child] of Object.entries(plain))
    await lostValues(child, Array.isArray(plain) ? path : `${path}.${key}`, found);
  return found;
}

export default async function read({ files, only }) {
  const folder = new MemoryFolder(files);
  const before = process.memoryUsage().arrayBuffers;
  const grown = () => process.memoryUsage().arrayBuffers - before;
  try {
    const run = await (only ? importFile(only, {}, folder) : readRun(folder));
    const bytes = grown();
    const lost = await lostValues({ run, initial: run.structure('INITIAL'), final: run.structure() }, '', new Set());
    return { bytes, lost: [...lost], said: run.diagnostics.map(({ code, file }) => `${code} ${file}`) };
  } catch (error) {
    // A file that is imported alone may be refused. In a run's folder it may cost only what it held.
    if (only && error instanceof UserError) return { bytes: grown(), lost: [], said: [error.message], isRefused: true };
    throw error;
  }
}

import { Diagnostics } from '../../formats/diagnostics.js';
import { piecesOf, type InputFile } from '../../formats/input-file.js';
import type { DiskFolder } from '../../ingest/disk-folder.js';
import { CONTINUATION_FILES } from '../../ingest/result-files.js';
import type { RunFolder } from '../../ingest/run-folder.js';
import type { ChunkSink } from '../arrays/chunk-sink.js';
import type { SourceRecord } from '../runs/records.js';

/** Copies the files that are kept verbatim. `view` is how the readers saw `disk`. */
export async function keepSources(view: RunFolder, disk: DiskFolder, sink: ChunkSink): Promise<SourceRecord[]> {
  for (const name of CONTINUATION_FILES) {
    const file = view.fileNames.includes(name) && !disk.kept.has(name) && view.file(name);
    if (file) view.keep(file, 'OTHER');
  }
  const sources: SourceRecord[] = [];
  for (const { file, role } of disk.kept.values()) {
    // A file that cannot be read has been reported by its reader already.
    const content = await new Diagnostics().attemptAsync(file.name, () => copyVerbatim(file, sink));
    if (content) sources.push({ name: file.name, role, content });
  }
  return sources;
}

async function copyVerbatim(file: InputFile, sink: ChunkSink): Promise<SourceRecord['content']> {
  const writer = sink.open('u8');
  for (const piece of piecesOf(file)) await writer.append(piece);
  return writer.close();
}

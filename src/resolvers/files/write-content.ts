import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import type { Content } from './content.js';

export function writeContent(content: Content, path: string): Promise<void> {
  return pipeline(content(), createWriteStream(path, { highWaterMark: 1 << 20 }));
}

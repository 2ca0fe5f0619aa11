import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { unescape } from 'node:querystring';
import { UserError } from '../domain/errors.js';
import { withScratch } from '../ingest/finding/scratch.js';
import { CONTENT } from '../resolvers/files/content.js';
import { Download } from '../resolvers/files/download.js';
import type { Exchange } from './exchange.js';

/**
 * Serves `/files/ID/NAME`. A worker writes the content to a temporary file first: a fault then gives an error and not
 * a download cut short, and a slow client holds no worker.
 */
export async function serveDownload({ request, response, conquest }: Exchange): Promise<void> {
  const [, , id = '', name = ''] = request.url!.split('?')[0].split('/');
  const content = await conquest.recipeOf(id, CONTENT);
  if (!content) throw new UserError('NOT_FOUND', 'There is no such file. Its run may have been deleted.');
  const download = new Download(unescape(name), content);
  await withScratch(async (folder) => {
    const path = join(folder, 'content');
    await conquest.save(content, path);
    response.writeHead(200, {
      'content-type': download.isText ? `${download.mediaType}; charset=utf-8` : download.mediaType,
      'content-length': (await stat(path)).size,
      'cache-control': 'private, no-cache',
      'content-disposition': attachment(download.name),
      'content-security-policy': "default-src 'none'; style-src 'unsafe-inline'; sandbox",
    });
    if (request.method === 'HEAD') return void response.end();
    await pipeline(createReadStream(path), response).catch((error: NodeJS.ErrnoException) => {
      if (error.code !== 'ERR_STREAM_PREMATURE_CLOSE') throw error;
    });
  });
}

function attachment(name: string): string {
  const encoded = encodeURIComponent(name).replace(/['()]/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`);
  return `attachment; filename="${name.replace(/[^ -~]|[%;]/g, '_')}"; filename*=UTF-8''${encoded}`;
}

import { createHash } from 'node:crypto';
import { readdir, readFile } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import { packagePath } from '../package.js';

const FOLDER = packagePath('dist/web');

const MEDIA_TYPES: Readonly<Record<string, string>> = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.css': 'text/css',
};

export interface PageFile {
  readonly mediaType: string;
  readonly content: Buffer;
  readonly gzipped: Buffer;
  readonly etag: string;
}

async function pageFile(name: string, content: Buffer): Promise<PageFile> {
  return {
    mediaType: `${MEDIA_TYPES[extname(name)]}; charset=utf-8`,
    content,
    gzipped: await promisify(gzip)(content),
    etag: `W/"${createHash('sha256').update(content).digest('base64url')}"`,
  };
}

/** The built dashboard, held in memory: no path from a request reaches the file system, and a rebuild disturbs no server. */
export class PageFiles {
  private constructor(
    private readonly html: string,
    private readonly assets: ReadonlyMap<string, PageFile>,
  ) {}

  static async read(): Promise<PageFiles> {
    const assets = new Map<string, PageFile>();
    for (const name of await readdir(join(FOLDER, 'assets')))
      assets.set(`/assets/${name}`, await pageFile(name, await readFile(join(FOLDER, 'assets', name))));
    return new PageFiles(await readFile(join(FOLDER, 'index.html'), 'utf8'), assets);
  }

  asset(path: string): PageFile | undefined {
    return this.assets.get(path);
  }

  /** The page names its assets relative to `path`, so that it works under any prefix that a proxy adds. */
  page(path: string): Promise<PageFile> {
    const up = '../'.repeat(path.split('/').length - 2);
    return pageFile('index.html', Buffer.from(this.html.replaceAll('"assets/', `"${up}assets/`)));
  }
}

import { extname } from 'node:path';
import { idOf, type Recipe } from '../recipes/recipe.js';
import type { Content } from './content.js';

const TEXT = 'text/plain';

/** Any other ending is plain text. There is none for HTML or scripts, since the names are users'. */
const MEDIA_TYPES: Readonly<Record<string, string>> = {
  '.csv': 'text/csv',
  '.json': 'application/json',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.pdf': 'application/pdf',
  '.npy': 'application/octet-stream',
  '.gz': 'application/gzip',
  '.tar': 'application/x-tar',
  '.zip': 'application/zip',
};

function mediaTypeOf(name: string): string {
  return MEDIA_TYPES[extname(name).toLowerCase()] ?? TEXT;
}

/** A name that is harmless in a header and in any folder. */
export function safeFileName(name: string): string {
  const plain = name
    .toWellFormed()
    .replace(/[\p{Cc}\p{Cf}/\\:*?"<>|]+/gu, '_')
    .replace(/^[.\s-]+/, '');
  return plain.slice(-180).toWellFormed() || 'download';
}

/** Something to download. Nothing is made until its content is asked for. */
export class Download {
  readonly name: string;

  /** `notes` tell what the file leaves out or assumes. */
  constructor(
    name: string,
    readonly content: Recipe<Content>,
    readonly notes: readonly string[] = [],
  ) {
    this.name = safeFileName(name);
  }

  get mediaType(): string {
    return mediaTypeOf(this.name);
  }

  get isText(): boolean {
    return /^text\/|json$|xml$/.test(this.mediaType);
  }

  get path(): string {
    return `/files/${idOf(this.content)}/${encodeURIComponent(this.name)}`;
  }
}

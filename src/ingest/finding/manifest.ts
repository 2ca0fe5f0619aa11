import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import * as v from 'valibot';
import { UserError } from '../../domain/errors.js';
import type { Candidate } from './candidate.js';

// What `ingest --server` sends is a tar archive of files named 0, 1, 2 … and this manifest, which says what each run
// calls them. No name in it is ever used as a path.

export const MANIFEST_NAME = 'conquestdb-upload.json';
const LARGEST_MANIFEST = 64 << 20;

const label = (most: number): v.GenericSchema<string> =>
  v.pipe(v.string(), v.minLength(1), v.maxLength(most), v.excludes('\0'));
const FILES = v.array(v.tuple([label(4096), v.pipe(v.number(), v.safeInteger(), v.minValue(0))]));

const MANIFEST = v.object({
  version: v.literal(1),
  /** Tells one sender's paths from another's. */
  origin: label(200),
  /** The folders that the client searched, and the sources of stored runs at which it found nothing. */
  roots: v.optional(v.array(label(2000)), []),
  gone: v.optional(v.array(label(2000)), []),
  runs: v.array(
    v.object({
      source: label(2000),
      name: label(1000),
      isFile: v.boolean(),
      fingerprint: label(100_000),
      /** The files in its folder, and those that it names outside of it. */
      listed: FILES,
      outsiders: FILES,
    }),
  ),
});

export type Manifest = v.InferOutput<typeof MANIFEST>;

/** The source, on the server, of a run that lies at `path` on a client. */
export function sentSource(origin: string, path: string): string {
  return `${encodeURIComponent(origin)}:${path}`;
}

export interface SentRuns {
  readonly candidates: Candidate[];
  readonly roots: readonly string[];
  readonly gone: readonly string[];
}

/** The runs of an upload that was unpacked into `root`; null if it is an ordinary archive. */
export function sentRuns(root: string): SentRuns | null {
  const path = join(root, MANIFEST_NAME);
  const size = statSync(path, { throwIfNoEntry: false })?.size;
  if (size === undefined) return null;
  const parsed =
    size <= LARGEST_MANIFEST && v.safeParse(v.pipe(v.string(), v.parseJson(), MANIFEST), readFileSync(path, 'utf8'));
  if (!parsed || !parsed.success)
    throw new UserError(
      'BAD_FILE',
      'has a manifest that this server cannot read. Is the client newer than the server?',
    );
  const { origin, runs, roots, gone } = parsed.output;
  const sources = (paths: string[]): string[] => paths.map((each) => sentSource(origin, each));
  const candidates = runs.map(({ source, name, isFile, fingerprint, listed, outsiders: externalFiles }) => {
    const paths = new Map([...listed, ...externalFiles].map(([file, number]) => [file, join(root, String(number))]));
    return {
      source: sentSource(origin, source),
      name,
      isFile,
      folder: root,
      entries: listed.map(([file]) => file),
      sent: { paths, fingerprint },
    };
  });
  return { candidates, roots: sources(roots), gone: sources(gone) };
}

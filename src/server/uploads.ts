import { badInput } from '../domain/errors.js';
import { parseSpeciesMap } from '../ingest/species-map.js';
import { sentSource } from '../ingest/finding/manifest.js';
import { READER_VERSION } from '../ingest/read-run.js';
import { safeFileName } from '../resolvers/files/download.js';
import { readKnownRuns } from '../store/ingestion/known-runs.js';
import type { JobQueue } from '../store/jobs/job-queue.js';
import { createJob } from '../store/jobs/uploads.js';
import { checkLabel } from '../store/runs/labels.js';
import { readDiagnostics, readTags } from '../store/runs/run-parts.js';
import { limitedBody, type Exchange, type Route } from './exchange.js';
import { replyJson } from './replies.js';

function writableProject({ query, conquest }: Exchange): string {
  const project = checkLabel(query.get('project') ?? 'default', 'project');
  conquest.access.requireWrite(project);
  return project;
}

/** `POST /uploads?name=FILE`: stores the body and answers with its job. The server never ingests a path of its own. */
export function uploadRoute(queue: JobQueue): Route {
  return async (exchange) => {
    const { request, response, query, conquest } = exchange;
    const project = writableProject(exchange);
    const name = query.get('name');
    if (!name)
      throw badInput(
        'Say what the file is called: /uploads?name=runs.tar.gz. Its ending tells an archive from a single file.',
      );
    if (request.headers['content-type']?.startsWith('multipart/'))
      throw badInput('Send the file itself as the body, as `curl --data-binary @FILE` does.');
    const { uploadBytes, unpackedBytes, unpackedEntries } = conquest.limits;
    const species = query.get('species');
    const job = await createJob(conquest.services.store, {
      project,
      name: safeFileName(name),
      content: limitedBody(request, uploadBytes, 'uploadBytes'),
      request: {
        tags: query.getAll('tag').map((tag) => checkLabel(tag, 'tag')),
        species: species ? [...parseSpeciesMap(species)] : undefined,
        force: query.get('force') === 'true',
        writable: conquest.access.writable,
        limits: { unpackedBytes, unpackedEntries },
      },
    });
    await queue.announce(job.id);
    replyJson(response, 202, { id: job.id, project, status: job.status });
  };
}

/** `GET /uploads/known?origin=O`: what the server has of one sender's runs, so that it can send only what changed. */
export async function knownRunsRoute(exchange: Exchange): Promise<void> {
  const { response, query, conquest } = exchange;
  const { database } = conquest.services.store;
  const prefix = sentSource(query.get('origin') ?? '', '');
  const known = await readKnownRuns(database, writableProject(exchange), conquest.access.writable);
  const sent = [...known.values()].filter(({ source }) => source.startsWith(prefix));
  const ids = sent.map(({ id }) => id);
  const [diagnostics, tags] = await Promise.all([readDiagnostics(database, ids), readTags(database, ids)]);
  const runs = sent.map((run, at) => ({
    ...run,
    source: run.source.slice(prefix.length),
    diagnostics: diagnostics[at],
    tags: tags[at],
  }));
  replyJson(response, 200, { readerVersion: READER_VERSION, uploadBytes: conquest.limits.uploadBytes, runs });
}

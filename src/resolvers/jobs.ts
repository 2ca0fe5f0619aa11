import { setTimeout as sleep } from 'node:timers/promises';
import { UserError } from '../domain/errors.js';
import type { Prisma } from '../store/database/database.js';
import type { IngestReport } from '../store/ingestion/report.js';
import { JOB_COLUMNS, type Job } from '../store/jobs/jobs.js';
import type { RequestContext } from './context.js';

const POLL_MS = 200;

function readable({ access }: RequestContext, where: Prisma.JobWhereInput): Prisma.JobWhereInput {
  return access.readable ? { AND: [where, { project: { in: [...access.readable] } }] } : where;
}

/** The newest first. */
export async function findJobs(context: RequestContext, where: Prisma.JobWhereInput, take: number): Promise<Job[]> {
  const { job } = await context.services.store.database.client();
  return job.findMany({
    where: readable(context, where),
    select: JOB_COLUMNS,
    orderBy: [{ createdAt: 'desc' }, { id: 'asc' }],
    take,
  });
}

/** Without the runs that were stored in a project that the caller may not read. */
export async function reportOfJob(context: RequestContext, id: string): Promise<IngestReport | null> {
  const { job } = await context.services.store.database.client();
  const row = await job.findFirst({
    where: readable(context, { id }),
    select: { report: true },
  });
  const report = row?.report ? (JSON.parse(row.report) as IngestReport) : null;
  return report && { ...report, runs: report.runs.filter(({ project }) => context.access.canRead(project)) };
}

/** The job now and after each change, until it ends. It polls the catalogue, so any server can tell of any job. */
export async function watchJob(context: RequestContext, id: string): Promise<AsyncGenerator<Job>> {
  const current = async (): Promise<Job> => {
    await context.confirmAccess();
    const [job] = await findJobs(context, { id }, 1);
    if (!job) throw new UserError('NOT_FOUND', `There is no job with the id "${id}".`);
    return job;
  };
  async function* changes(first: Job): AsyncGenerator<Job> {
    let told = '';
    for (let job = first; !context.signal?.aborted; job = await sleep(POLL_MS).then(current)) {
      if (JSON.stringify(job) !== told) {
        told = JSON.stringify(job);
        context.restart();
        yield job;
      }
      if (job.finishedAt) return;
    }
  }
  return changes(await current());
}

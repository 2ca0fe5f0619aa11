import type { Problem } from '../../ingest/finding/candidate.js';
import { findJobs, reportOfJob, watchJob } from '../../resolvers/jobs.js';
import type { IngestReport, RunReport } from '../../store/ingestion/report.js';
import { JOB_STATUSES, type Job, type JobStatus } from '../../store/jobs/jobs.js';
import { builder } from '../builder.js';
import { pageSize } from '../common.js';
import { DiagnosticType, RunKind, RunStatus, RunType } from '../run/run.js';

const USUAL_PAGE = 50;

const JobStatusType = builder.enumType('JobStatus', {
  values: JOB_STATUSES,
  description: 'DONE has a report, which may tell of files that could not be read. FAILED has an error.',
});

const Outcome = builder.enumType('IngestOutcome', {
  values: { ADDED: { value: 'added' }, UPDATED: { value: 'updated' }, UNCHANGED: { value: 'unchanged' } } as const,
  description: 'What an ingest did with a run.',
});

const IngestedRunType = builder.objectRef<RunReport>('IngestedRun').implement({
  description: 'A run as an ingest left it.',
  fields: (t) => ({
    id: t.exposeID('id', { description: "The run's." }),
    project: t.exposeString('project', { description: 'Where it was stored.' }),
    name: t.exposeString('name', { description: 'What it was stored as.' }),
    path: t.exposeString('path', { description: 'Where it came from.' }),
    outcome: t.expose('outcome', { type: Outcome, description: 'Whether it was new.' }),
    kind: t.expose('kind', { type: RunKind, description: 'At that time.' }),
    status: t.expose('status', { type: RunStatus, description: 'At that time.' }),
    formula: t.exposeString('formula', { nullable: true, description: 'At that time.' }),
    diagnostics: t.expose('diagnostics', { type: [DiagnosticType], description: 'What reading it brought up.' }),
    run: t.field({
      type: RunType,
      nullable: true,
      description: 'As it is now; null once deleted.',
      resolve: ({ id }, _, { conquest }) => conquest.catalogue.run(id),
    }),
  }),
});

const ProblemType = builder.objectRef<Problem>('IngestProblem').implement({
  description: 'Something in an upload that gave no run at all.',
  fields: (t) => ({
    path: t.exposeString('path', { description: 'Within the upload.' }),
    line: t.exposeInt('line', { nullable: true, description: 'From 1.' }),
    message: t.exposeString('message', { description: 'The cause.' }),
  }),
});

const ReportType = builder.objectRef<IngestReport>('IngestReport').implement({
  description: 'What came of an upload.',
  fields: (t) => ({
    ok: t.exposeBoolean('ok', { description: 'Whether everything was read. A calculation that failed is data.' }),
    added: t.exposeInt('added', { description: 'Runs that were new.' }),
    updated: t.exposeInt('updated', { description: 'Runs that had changed.' }),
    unchanged: t.exposeInt('unchanged', { description: 'Runs that had not.' }),
    runs: t.expose('runs', { type: [IngestedRunType], description: 'By name.' }),
    problems: t.expose('problems', { type: [ProblemType], description: 'What could not be read.' }),
  }),
});

const JobType = builder.objectRef<Job>('Job').implement({
  description: 'The ingest of one upload.',
  fields: (t) => ({
    id: t.exposeID('id', { description: 'As the upload was answered with.' }),
    project: t.exposeString('project', { description: 'What it ingests into.' }),
    name: t.exposeString('name', { description: "The uploaded file's." }),
    status: t.field({
      type: JobStatusType,
      description: 'Where it stands.',
      resolve: ({ status }) => status as JobStatus,
    }),
    attempts: t.exposeInt('attempts', { description: 'More than 1 where a worker died on it.' }),
    done: t.exposeInt('done', { description: 'Folders looked at so far.' }),
    total: t.exposeInt('total', { nullable: true, description: 'Folders in all; null until it is unpacked.' }),
    error: t.exposeString('error', { nullable: true, description: 'Why it FAILED.' }),
    createdAt: t.string({ description: 'In ISO 8601.', resolve: ({ createdAt }) => createdAt.toISOString() }),
    finishedAt: t.string({
      nullable: true,
      description: 'In ISO 8601.',
      resolve: ({ finishedAt }) => finishedAt?.toISOString() ?? null,
    }),
    report: t.field({
      type: ReportType,
      nullable: true,
      description: 'Once it is DONE.',
      resolve: ({ id, status }, _, { conquest }) => (status === 'DONE' ? reportOfJob(conquest, id) : null),
    }),
  }),
});

builder.queryFields((t) => ({
  job: t.field({
    type: JobType,
    nullable: true,
    description: 'The ingest of an upload.',
    args: { id: t.arg.id({ required: true }) },
    resolve: async (_, { id }, { conquest }) => (await findJobs(conquest, { id }, 1)).at(0),
  }),
  jobs: t.field({
    type: [JobType],
    description: 'The newest first.',
    args: {
      project: t.arg.string(),
      status: t.arg({ type: JobStatusType }),
      first: t.arg.int({ description: `${USUAL_PAGE} if left out.` }),
    },
    resolve: (_, { project, status, first }, { conquest }) =>
      findJobs(
        conquest,
        { project: project ?? undefined, status: status ?? undefined },
        pageSize(first, USUAL_PAGE, conquest.limits, 'pageRuns'),
      ),
  }),
}));

builder.subscriptionType({
  description: 'Served as server-sent events.',
  fields: (t) => ({
    job: t.field({
      type: JobType,
      description: 'The job now, and after each change until it ends.',
      args: { id: t.arg.id({ required: true }) },
      subscribe: (_, { id }, { conquest }) => watchJob(conquest, id),
      resolve: (job: unknown) => job as Job,
    }),
  }),
});

import { useEffect } from 'preact/hooks';
import { graphql, type ResultOf } from '../api/graphql.js';
import { useQuery } from '../api/use-query.js';
import { useParams } from '../state/location.js';
import { utcTime, whole } from '../text/format.js';
import { Card } from '../ui/card.js';
import { Icon } from '../ui/icon.js';
import { Note } from '../ui/notes.js';
import { Loaded } from '../ui/states.js';
import { JobReport } from './job-report.js';

const JOBS = graphql(`
  query Jobs {
    jobs(first: 20) {
      id
      name
      project
      status
      createdAt
      done
      total
      error
      report {
        ok
        added
        updated
        unchanged
      }
    }
  }
`);

type Job = ResultOf<typeof JOBS>['jobs'][number];

const POLL_MS = 700;

const isGoing = ({ status }: Job) => status === 'QUEUED' || status === 'RUNNING';

function Outcome({ job: { status, done, total, report } }: { job: Job }) {
  if (status === 'QUEUED') return <span class="muted">Waiting for its turn</span>;
  if (status === 'RUNNING')
    return (
      <>
        <progress aria-label="Folders read" {...(total ? { value: done, max: total } : {})} />
        <span class="muted">{total === null ? 'Unpacking' : `${whole(done)} of ${whole(total)} folders`}</span>
      </>
    );
  const tone = report ? (report.ok ? 'check' : 'warning') : 'error';
  return (
    <span class={`status ${tone}`}>
      <Icon name={tone} />
      {report ? `${report.added} added, ${report.updated} updated, ${report.unchanged} unchanged` : 'Failed'}
      {tone === 'warning' && '; not all could be read'}
    </span>
  );
}

export function Jobs() {
  const params = useParams();
  const query = useQuery(JOBS, {});
  useEffect(() => {
    const timer = query.data?.jobs.some(isGoing) ? setTimeout(() => query.retry(), POLL_MS) : undefined;
    return () => clearTimeout(timer);
  }, [query.data]);
  const opened = params.text('job') ?? query.data?.jobs[0]?.id;
  return (
    <Card title="Recent uploads" request={query.request}>
      <Loaded query={{ ...query, isLoading: query.isLoading && !query.data }}>
        {({ jobs }) =>
          jobs.length === 0 ? (
            <p class="caption">Nothing has been uploaded.</p>
          ) : (
            jobs.map((job) => (
              <article class="job" key={job.id} aria-label={job.name}>
                <div class="row">
                  <strong>{job.name}</strong>
                  <span class="muted grows">
                    {job.project} · {utcTime(job.createdAt)}
                  </span>
                  <Outcome job={job} />
                  {job.report && (
                    <button
                      aria-expanded={job.id === opened}
                      onClick={() => params.set({ job: job.id === opened ? 'none' : job.id })}
                    >
                      Report
                    </button>
                  )}
                </div>
                {job.error && <Note severity="ERROR">{job.error}</Note>}
                {job.report && job.id === opened && <JobReport id={job.id} />}
              </article>
            ))
          )
        }
      </Loaded>
    </Card>
  );
}

import { useQuery } from '../api/use-query.js';
import { NameActions, RunActions } from '../runs/actions.js';
import { hrefOf, navigate, runHref, useTitle } from '../state/location.js';
import { KIND_NAMES } from '../text/format.js';
import { Link } from '../ui/link.js';
import { Note } from '../ui/notes.js';
import { Formula, Status, Tags } from '../ui/run-labels.js';
import { Empty, Loaded, Loading } from '../ui/states.js';
import { Views } from '../ui/views.js';
import { HistoryNotes } from './history-notes.js';
import { viewsOf } from './run-views.js';
import { CONTENTS, RUN, type RunProps } from './run.js';
import { DropResults } from './versions-view.js';

function Heading({ run }: RunProps) {
  return (
    <header class="page-head">
      <div>
        <h1>{run.name}</h1>
        <p class="byline">
          <Status status={run.status} />
          {run.formula && <Formula formula={run.formula} />}
          <span>{KIND_NAMES[run.kind]}</span>
          <Link href={hrefOf('', { project: run.project })}>{run.project}</Link>
          {run.title && <span class="muted">{run.title}</span>}
          <span>
            <Tags tags={run.tags} />
          </span>
        </p>
      </div>
      {!run.currentVersion && (
        <div class="actions">
          <NameActions run={run} />
          <DropResults run={run} />
          <RunActions runs={[run]} afterDelete={() => navigate(hrefOf(''))} />
        </div>
      )}
    </header>
  );
}

export function RunPage({ id, path }: { id: string; path: string }) {
  const query = useQuery(RUN, { id });
  const contents = useQuery(CONTENTS, { id });
  const run = query.data?.run;
  const views = run ? viewsOf(run, contents.data?.run) : [];
  const view = views.find((each) => each.path === path);
  useTitle(run ? [view?.name, run.name].filter(Boolean).join(' · ') : undefined);

  if (!run)
    return (
      <Loaded query={query}>
        {() => (
          <Empty title="There is no such run">
            <p>It may have been deleted, or be in a project that you cannot read.</p>
            <Link class="button" href={hrefOf('')}>
              See all runs
            </Link>
          </Empty>
        )}
      </Loaded>
    );
  return (
    <>
      <Heading run={run} />
      <Views views={views} current={path} hrefOf={(each) => runHref(id, each)}>
        <HistoryNotes run={run} />
        {run.statusReason && <Note severity={run.status === 'FAILED' ? 'ERROR' : 'WARNING'}>{run.statusReason}</Note>}
        {contents.error && <Note severity="ERROR">Some views may be missing. {contents.error.message}</Note>}
        {view?.content ?? (contents.isLoading ? <Loading /> : <Empty title="This run has no data for that view" />)}
      </Views>
    </>
  );
}

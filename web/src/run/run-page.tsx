import type { ComponentChildren } from 'preact';
import { useQuery } from '../api/use-query.js';
import { NameActions, RunActions } from '../runs/actions.js';
import { hrefOf, navigate, runHref, useTitle } from '../state/location.js';
import { KIND_NAMES } from '../text/format.js';
import { Link } from '../ui/link.js';
import { Note } from '../ui/notes.js';
import { Formula, Status, Tags } from '../ui/run-labels.js';
import { Empty, Loaded, Loading } from '../ui/states.js';
import { viewAt, Views } from '../ui/views.js';
import { HistoryNotes } from './history-notes.js';
import { NamedRun, NoSuchRun } from './named-run.js';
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

function RunViews({ id, path, otherwise }: { id: string; path: string; otherwise: ComponentChildren }) {
  const query = useQuery(RUN, { id });
  const contents = useQuery(CONTENTS, { id });
  const run = query.data?.run;
  const views = run ? viewsOf(run, contents.data?.run) : [];
  const view = viewAt(views, path);
  useTitle(run ? [view?.name, run.name].filter(Boolean).join(' · ') : undefined);

  if (!run) return <Loaded query={query}>{() => otherwise}</Loaded>;
  return (
    <>
      <Heading run={run} />
      <Views views={views} current={path} isLoading={contents.isLoading} hrefOf={(each) => runHref(id, each)}>
        <HistoryNotes run={run} />
        {run.statusReason && <Note severity={run.status === 'FAILED' ? 'ERROR' : 'WARNING'}>{run.statusReason}</Note>}
        {contents.error && <Note severity="ERROR">Some views may be missing. {contents.error.message}</Note>}
        {view?.content ?? (contents.isLoading ? <Loading /> : <Empty title="This run has no data for that view" />)}
      </Views>
    </>
  );
}

/** `parts` are those of the address after `runs`: an id or a name, and perhaps a view. */
export function RunPage({ parts }: { parts: readonly string[] }) {
  const named = (
    <NamedRun key={parts.join('/')} parts={parts}>
      {(id, view) => <RunViews id={id} path={view} otherwise={<NoSuchRun />} />}
    </NamedRun>
  );
  return <RunViews key={parts[0]} id={parts[0]} path={parts[1] ?? ''} otherwise={named} />;
}

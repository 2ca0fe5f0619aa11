import type { ComponentChildren } from 'preact';
import { useEffect, useErrorBoundary } from 'preact/hooks';
import { asError, needsToken } from '../api/client.js';
import { useQuery } from '../api/use-query.js';
import { VIEWER, ViewerContext } from '../api/viewer.js';
import { ComparePage } from '../compare/compare-page.js';
import { RunPage } from '../run/run-page.js';
import { RunsPage } from '../runs/runs-page.js';
import { usePath } from '../state/location.js';
import { useStore } from '../state/store.js';
import { TrashPage } from '../trash/trash-page.js';
import { Failure, Loading } from '../ui/states.js';
import { DropTarget } from '../uploads/drop-target.js';
import { UploadsPage } from '../uploads/uploads-page.js';
import { SignIn } from './sign-in.js';
import { TopBar } from './top-bar.js';

function Page() {
  const [section, ...rest] = usePath();
  if (section === 'runs') return <RunPage parts={rest} />;
  if (section === 'compare') return <ComparePage path={rest[0] ?? ''} />;
  if (section === 'uploads') return <UploadsPage />;
  if (section === 'trash') return <TrashPage />;
  return section === 'sign-in' ? <SignIn /> : <RunsPage />;
}

/** Keeps a fault in one view from blanking the page. */
function Boundary({ children }: { children: ComponentChildren }) {
  const [thrown, reset] = useErrorBoundary();
  useEffect(reset, [usePath().join('/')]);
  return thrown ? <Failure error={asError(thrown)} retry={reset} /> : children;
}

export function App() {
  const query = useQuery(VIEWER, {});
  const isLockedOut = useStore(needsToken);
  const viewer = isLockedOut ? undefined : query.data?.viewer;
  const content = () => {
    if (isLockedOut) return <SignIn />;
    if (query.error && !query.isLoading) return <Failure error={query.error} retry={() => query.retry()} />;
    if (!viewer) return <Loading />;
    return (
      <ViewerContext.Provider value={viewer}>
        <Page />
        <DropTarget />
      </ViewerContext.Provider>
    );
  };
  return (
    <>
      <button class="skip" onClick={() => document.querySelector('main')!.focus()}>
        Skip to the content
      </button>
      <TopBar viewer={viewer} />
      <main tabIndex={-1}>
        <Boundary>{content()}</Boundary>
      </main>
    </>
  );
}

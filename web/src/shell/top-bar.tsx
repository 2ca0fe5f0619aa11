import { mayWrite, signOut, type Viewer } from '../api/viewer.js';
import { compareHref, lastSearch, ticked } from '../runs/selection.js';
import { hrefOf, usePath } from '../state/location.js';
import { useStore } from '../state/store.js';
import { theme, toggleTheme } from '../state/theme.js';
import { Icon } from '../ui/icon.js';
import { Link } from '../ui/link.js';

function Sections({ viewer }: { viewer: Viewer }) {
  const [section = 'runs'] = usePath();
  const runs = useStore(ticked);
  return (
    <nav aria-label="Sections">
      <Link href={hrefOf('') + useStore(lastSearch)} isCurrent={section === 'runs'}>
        Runs
      </Link>
      <Link href={compareHref(runs.map(({ id }) => id))} isCurrent={section === 'compare'}>
        Compare{runs.length > 0 && <span class="count">{runs.length}</span>}
      </Link>
      {mayWrite(viewer) && (
        <Link href={hrefOf('uploads')} isCurrent={section === 'uploads'}>
          Upload
        </Link>
      )}
      {mayWrite(viewer) && (
        <Link href={hrefOf('trash')} isCurrent={section === 'trash'}>
          Trash
        </Link>
      )}
      <a href={hrefOf('graphql')} target="_blank" rel="noopener">
        GraphiQL
      </a>
    </nav>
  );
}

function Account({ viewer }: { viewer: Viewer }) {
  if (viewer.tokenName === null)
    return mayWrite(viewer) ? null : (
      <Link class="button quiet" href={hrefOf('sign-in')}>
        Sign in
      </Link>
    );
  return (
    <>
      <span class="muted account">
        {viewer.tokenName}
        {!mayWrite(viewer) && ' (read-only)'}
      </span>
      <button class="quiet" onClick={() => void signOut()}>
        Sign out
      </button>
    </>
  );
}

export function TopBar({ viewer }: { viewer?: Viewer }) {
  return (
    <header class="top-bar">
      <Link class="brand" href={hrefOf('')}>
        <svg viewBox="0 0 16 16" aria-hidden="true">
          <circle cx="4" cy="4" r="3.5" />
          <circle cx="12" cy="12" r="3.5" />
          <circle cx="12" cy="4" r="2" />
          <circle cx="4" cy="12" r="2" />
        </svg>
        conquestdb
      </Link>
      {viewer && <Sections viewer={viewer} />}
      <div class="actions">
        {viewer && <Account viewer={viewer} />}
        <button
          class="quiet"
          aria-label="Dark theme"
          title="Dark theme"
          aria-pressed={useStore(theme) === 'dark'}
          onClick={toggleTheme}
        >
          <Icon name="theme" />
        </button>
      </div>
    </header>
  );
}

import { useState } from 'preact/hooks';
import { graphql } from '../api/graphql.js';
import { useQuery } from '../api/use-query.js';
import { useParams } from '../state/location.js';
import { whole } from '../text/format.js';
import { Icon } from '../ui/icon.js';
import { filterOf } from './filter.js';

const FOLDERS = graphql(`
  query Folders($where: RunFilter, $parent: String!) {
    runCounts(where: $where) {
      byFolder(parent: $parent) {
        value
        count
      }
    }
  }
`);

const SHOWN_AT_FIRST = 8;
const SHOWN_MORE = 100;

/** One level, which is asked for when it opens. The chosen folder is open, with those above it, and so is an only one. */
function Folders({ parent }: { parent: string }) {
  const params = useParams();
  const chosen = params.text('folder') ?? '';
  const query = useQuery(FOLDERS, { where: { ...filterOf(params), namePrefix: undefined }, parent });
  const [limit, setLimit] = useState(SHOWN_AT_FIRST);
  const folders = query.data?.runCounts.byFolder.map(({ value, count }) => ({ path: value!, count })) ?? [];
  const shown = folders.filter(({ path }, at) => at < limit || chosen.startsWith(path));
  return (
    <ul aria-busy={query.isLoading}>
      {shown.map(({ path, count }) => {
        const isOpen = chosen.startsWith(path) || folders.length === 1;
        return (
          <li key={path}>
            <button
              class={isOpen ? 'open' : undefined}
              aria-pressed={path === chosen}
              onClick={() => params.set({ page: null, folder: path === chosen ? parent : path })}
            >
              <Icon name="next" />
              <span>{path.slice(parent.length, -1) || '/'}</span>
              <span class="muted">{whole(count)}</span>
            </button>
            {isOpen && <Folders parent={path} />}
          </li>
        );
      })}
      {shown.length < folders.length && (
        <li>
          <button class="link" onClick={() => setLimit(limit + SHOWN_MORE)}>
            Show more of {whole(folders.length)}
          </button>
        </li>
      )}
    </ul>
  );
}

export function FolderTree() {
  return (
    <fieldset class="folders">
      <legend class="heading">Folders</legend>
      <Folders parent="" />
    </fieldset>
  );
}

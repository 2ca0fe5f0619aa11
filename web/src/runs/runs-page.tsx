import { useEffect, useState } from 'preact/hooks';

import { useQuery } from '../api/use-query.js';
import { mayWrite, useViewer } from '../api/viewer.js';
import { hrefOf, useParams, useTitle } from '../state/location.js';
import { useStore } from '../state/store.js';
import { counted } from '../text/format.js';
import { ShowQuery } from '../ui/card.js';
import { Icon } from '../ui/icon.js';
import { Link } from '../ui/link.js';
import { Pager, usePage } from '../ui/pager.js';
import { Empty, Loaded } from '../ui/states.js';
import { SaveTable } from '../ui/table.js';
import { RunActions } from './actions.js';
import { ColumnChooser } from './column-chooser.js';
import { Facets } from './facets.js';
import { FILTER_NAMES, filterOf } from './filter.js';
import { shownParameters } from './parameter-columns.js';
import { shownResults } from './result-columns.js';
import { orderOf, useRunColumns } from './run-columns.js';
import { RunTable } from './run-table.js';
import { allRuns, RUNS } from './runs-query.js';
import { ScatterPlot } from './scatter-plot.js';
import { SearchBox } from './search-box.js';
import { compareHref, lastSearch, ticked } from './selection.js';

const PAGE_SIZE = 50;

function NoRuns() {
  const canWrite = mayWrite(useViewer());
  return (
    <div class="card">
      <Empty title="No runs yet">
        <p>Point conquestdb at a folder or an archive of CONQUEST calculations. It finds the runs in it.</p>
        <pre>conquestdb ingest ~/calculations</pre>
        <p>Or send them from a cluster:</p>
        <pre>conquestdb ingest ~/calculations --server {location.origin + hrefOf('').slice(0, -1)}</pre>
        {canWrite && (
          <Link class="button primary" href={hrefOf('uploads')}>
            Upload an archive
          </Link>
        )}
      </Empty>
    </div>
  );
}

function TickedBar() {
  const runs = useStore(ticked);
  if (runs.length === 0) return null;
  return (
    <section class="ticked-bar" aria-label="Ticked runs">
      <strong>{counted(runs.length, 'run')} ticked</strong>
      <Link class="button primary" href={compareHref(runs.map(({ id }) => id))}>
        Compare
      </Link>
      <RunActions runs={runs} />
      <button class="quiet" onClick={() => ticked.set([])}>
        Clear
      </button>
    </section>
  );
}

export function RunsPage() {
  const params = useParams();
  const skip = (usePage() - 1) * PAGE_SIZE;
  const list = {
    where: filterOf(params),
    orderBy: orderOf(params),
    results: shownResults(params),
    parameters: shownParameters(params),
  };
  const query = useQuery(RUNS, { ...list, first: PAGE_SIZE, skip });
  const [showsFilters, setShowsFilters] = useState(false);
  useTitle('Runs');
  useEffect(() => lastSearch.set(location.search), [location.search]);

  const runs = query.data?.runs;
  const columns = useRunColumns(runs?.nodes ?? []);
  const showsPlot = params.flag('plot');
  const isFiltered = FILTER_NAMES.some((name) => params.text(name));
  const clear = () => params.set(Object.fromEntries([...FILTER_NAMES, 'page'].map((name) => [name, null])));
  if (runs?.totalCount === 0 && !isFiltered && !query.isLoading) return <NoRuns />;
  return (
    <div class="with-facets">
      <h1 class="unseen">Runs</h1>
      <div class="toolbar">
        <SearchBox />
        <button class="narrow-only" aria-expanded={showsFilters} onClick={() => setShowsFilters(!showsFilters)}>
          <Icon name="filter" />
          Filters
        </button>
        <span class="muted" role="status">
          {runs && counted(runs.totalCount, 'run')}
        </span>
        {isFiltered && (
          <button class="link" onClick={clear}>
            Clear filters
          </button>
        )}
        <div class="actions">
          <button class="quiet" aria-pressed={showsPlot} onClick={() => params.set({ plot: !showsPlot })}>
            Scatter plot
          </button>
          <ColumnChooser />
          {runs && <SaveTable name="runs" columns={columns.saved} rows={() => allRuns(list)} />}
          <ShowQuery request={query.request} />
        </div>
      </div>
      <Facets isOpen={showsFilters} />
      <div class="stack">
        {showsPlot && runs?.totalCount !== 0 && <ScatterPlot />}
        <div class="card">
          <Loaded query={query}>
            {({ runs: { nodes, totalCount } }) => (
              <>
                {nodes.length > 0 ? (
                  <div class={columns.addedCount > 0 ? 'run-table wide' : 'run-table'}>
                    <RunTable runs={nodes} columns={columns.shown} />
                  </div>
                ) : (
                  <Empty title={totalCount > 0 ? 'This page is past the last' : 'No run matches'}>
                    <p>{totalCount > 0 ? 'Go back a page.' : 'Try fewer words, or take a filter away.'}</p>
                  </Empty>
                )}
                <Pager total={totalCount} size={PAGE_SIZE} />
              </>
            )}
          </Loaded>
        </div>
        <TickedBar />
      </div>
    </div>
  );
}

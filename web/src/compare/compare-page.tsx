import { ANALYSIS } from '../analysis/analyses.js';
import { withAnalysisViews } from '../analysis/analysis-views.js';
import { graphql, type ResultOf } from '../api/graphql.js';
import { useQuery } from '../api/use-query.js';
import { phononViews } from '../phonons/modes-view.js';
import { compareHref } from '../runs/selection.js';
import { hrefOf, useParams, useTitle } from '../state/location.js';
import { commaList, counted } from '../text/format.js';
import { Link } from '../ui/link.js';
import { Empty, Loaded } from '../ui/states.js';
import { viewAt, Views, viewsIn, type View } from '../ui/views.js';
import { StudiesCard } from './studies-card.js';
import { DifferencesView, ResultsView } from './table-views.js';

const COMPARED = graphql(
  `
    query Compared($runs: [ID!]) {
      compare(runs: $runs) {
        runs {
          name
        }
        analyses {
          ...Offer
        }
      }
    }
  `,
  [ANALYSIS],
);

/** The overview's two tables are made by hand, for their links to the runs. */
function viewsOf(runs: string[], { analyses }: ResultOf<typeof COMPARED>['compare']): View[] {
  const tables = viewsIn(
    'Tables',
    ['', 'Results', true, [<StudiesCard runs={runs} />, <ResultsView runs={runs} />]],
    ['parameters', 'Parameters', true, <DifferencesView runs={runs} />],
  );
  const others = analyses.filter(({ name }) => name !== 'overview');
  return withAnalysisViews([...tables, ...phononViews(runs, analyses)], { runs }, others);
}

function Comparison({ ids, path }: { ids: string[]; path: string }) {
  return (
    <Loaded query={useQuery(COMPARED, { runs: ids })}>
      {({ compare }) => {
        const views = viewsOf(ids, compare);
        const names = compare.runs.map(({ name }) => name).join(', ');
        return (
          <>
            <header class="page-head">
              <div>
                <h1>Comparing {counted(ids.length, 'run')}</h1>
                <p class="muted one-line" title={names}>
                  {names}
                </p>
              </div>
            </header>
            <Views views={views} current={path} hrefOf={(each) => compareHref(ids, each)}>
              {viewAt(views, path)?.content ?? <Empty title="These runs have no data for that view" />}
            </Views>
          </>
        );
      }}
    </Loaded>
  );
}

export function ComparePage({ path }: { path: string }) {
  const ids = [...new Set(commaList(useParams().text('runs') ?? ''))];
  useTitle('Compare');
  if (ids.length >= 2) return <Comparison key={ids.join()} ids={ids} path={path} />;
  return (
    <div class="card">
      <Empty title="Tick two or more runs to compare them">
        <p>
          You get their results side by side, the parameters that differ, overlaid spectra, the equation of state and
          convergence.
        </p>
        <Link class="button primary" href={hrefOf('')}>
          Go to the runs
        </Link>
      </Empty>
    </div>
  );
}

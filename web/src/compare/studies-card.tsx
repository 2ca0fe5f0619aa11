import { graphql } from '../api/graphql.js';
import { useQuery } from '../api/use-query.js';
import { hrefOf } from '../state/location.js';
import { counted } from '../text/format.js';
import { Card } from '../ui/card.js';
import { Link } from '../ui/link.js';

const STUDIES = graphql(`
  query Studies($runs: [ID!]) {
    compare(runs: $runs) {
      studies {
        description
        analysis
        parameter
        towardsLowest
        runs {
          id
          name
        }
      }
    }
  }
`);

const MAX_SHOWN = 8;

/** A way into the analysis of each study that the runs form; nothing if they form none. */
export function StudiesCard({ runs }: { runs: string[] }) {
  const query = useQuery(STUDIES, { runs });
  const studies = query.data?.compare.studies ?? [];
  if (studies.length === 0) return null;
  return (
    <Card title="Studies" request={query.request}>
      <div class="stack" style={{ padding: '12px 14px' }}>
        {studies.slice(0, MAX_SHOWN).map(({ description, analysis, parameter, towardsLowest, runs: own }) => {
          const options = { convergence: parameter, towards: towardsLowest ? 'lowest' : null };
          const isAll = own.length === runs.length;
          return (
            <div class="row">
              <span class="grows" title={own.map(({ name }) => name).join(', ')}>
                {isAll ? 'These runs' : `${own[0].name} and ${counted(own.length - 1, 'other run')}`} form {description}
                .
              </span>
              <Link
                class="button primary"
                href={hrefOf(`compare/${analysis}`, { runs: own.map(({ id }) => id).join(), ...options })}
              >
                Analyse
              </Link>
            </div>
          );
        })}
        {studies.length > MAX_SHOWN && <p class="caption">There are {studies.length - MAX_SHOWN} smaller ones too.</p>}
      </div>
    </Card>
  );
}

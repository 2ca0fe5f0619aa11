import { useState } from 'preact/hooks';
import { graphql } from '../api/graphql.js';
import { useQuery } from '../api/use-query.js';
import { useParams } from '../state/location.js';
import { KIND_NAMES, STATUS_NAMES, whole } from '../text/format.js';
import { Entry, toggled } from '../ui/fields.js';
import { filterOf } from './filter.js';
import { FolderTree } from './folder-tree.js';
import { ParameterFilters } from './parameter-filters.js';
import { ResultFilters } from './result-filters.js';

// Where a run can have only one value, the counts leave out that filter itself, so that the other values stay in sight.
const FACETS = graphql(`
  query Facets($where: RunFilter, $anyStatus: RunFilter, $anyKind: RunFilter, $anyProject: RunFilter) {
    matching: runCounts(where: $where) {
      elements: by(field: ELEMENT) {
        value
        count
      }
      tags: by(field: TAG) {
        value
        count
      }
      formulas: by(field: REDUCED_FORMULA) {
        value
      }
    }
    statuses: runCounts(where: $anyStatus) {
      by(field: STATUS) {
        value
        count
      }
    }
    kinds: runCounts(where: $anyKind) {
      by(field: KIND) {
        value
        count
      }
    }
    projects: runCounts(where: $anyProject) {
      by(field: PROJECT) {
        value
        count
      }
    }
  }
`);

const SHOWN_AT_FIRST = 6;

interface FacetProps {
  title: string;
  name: string;
  counts?: readonly { value: string | null; count: number }[];
  names?: Readonly<Record<string, string>>;
  takesOne?: boolean;
}

function Facet({ title, name, counts = [], names, takesOne }: FacetProps) {
  const params = useParams();
  const [showsAll, setShowsAll] = useState(false);
  const chosen = params.texts(name);
  const countOf = new Map(counts.flatMap(({ value, count }) => (value === null ? [] : [[value, count] as const])));
  const values = [...new Set([...countOf.keys(), ...chosen])];
  if (values.length === 0) return null;
  const shown = values.filter((value, at) => showsAll || at < SHOWN_AT_FIRST || chosen.includes(value));
  const toggle = (value: string) => params.set({ page: null, [name]: toggled(chosen, value).slice(takesOne ? -1 : 0) });
  return (
    <fieldset>
      <legend class="heading">{title}</legend>
      {shown.map((value) => (
        <label class="check" key={value}>
          <input type="checkbox" checked={chosen.includes(value)} onChange={() => toggle(value)} />
          <span title={value}>{names?.[value] ?? value}</span>
          <span class="muted">{whole(countOf.get(value) ?? 0)}</span>
        </label>
      ))}
      {values.length > SHOWN_AT_FIRST && (
        <button class="link" onClick={() => setShowsAll(!showsAll)}>
          {showsAll ? 'Show fewer' : `Show all ${values.length}`}
        </button>
      )}
    </fieldset>
  );
}

export function Facets({ isOpen }: { isOpen: boolean }) {
  const where = filterOf(useParams());
  const { data } = useQuery(FACETS, {
    where,
    anyStatus: { ...where, statuses: undefined },
    anyKind: { ...where, kinds: undefined },
    anyProject: { ...where, project: undefined },
  });
  return (
    <aside class={isOpen ? 'facets open' : 'facets'} aria-label="Filters">
      <FolderTree />
      <Facet title="Status" name="status" counts={data?.statuses.by} names={STATUS_NAMES} />
      <Facet title="Kind" name="kind" counts={data?.kinds.by} names={KIND_NAMES} />
      <Facet title="Elements" name="element" counts={data?.matching.elements} />
      <fieldset>
        <legend class="heading">Formula</legend>
        <Entry name="formula" also={{ page: null }} list="formulas" placeholder="MnO or Mn4O4" aria-label="Formula" />
        <datalist id="formulas">
          {data?.matching.formulas.slice(0, 200).map(({ value }) => value && <option key={value} value={value} />)}
        </datalist>
      </fieldset>
      <Facet title="Project" name="project" counts={data?.projects.by} takesOne />
      <Facet title="Tags" name="tag" counts={data?.matching.tags} />
      <ParameterFilters />
      <ResultFilters />
    </aside>
  );
}

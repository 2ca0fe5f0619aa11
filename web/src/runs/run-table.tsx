import { useParams } from '../state/location.js';
import { useStore } from '../state/store.js';
import { STATUS_TONES } from '../ui/run-labels.js';
import { alignmentOf, cellOf } from '../ui/table.js';
import { sortOf } from './run-columns.js';
import type { Row, RunColumn } from './runs-query.js';
import { setTicked, ticked } from './selection.js';

/** These need no heading on a phone, where each run is a block of values. */
const PLAIN = ['NAME', 'STATUS', 'FORMULA', 'KIND', 'DATE'];

function labelOf({ order = '', name, unit }: RunColumn): string | undefined {
  return PLAIN.includes(order) ? undefined : unit ? `${name} (${unit})` : name;
}

export function RunTable({ runs, columns }: { runs: readonly Row[]; columns: readonly RunColumn[] }) {
  const params = useParams();
  const [sorted, descending] = [sortOf(params), params.flag('descending')];
  const tickedIds = new Set(useStore(ticked).map(({ id }) => id));
  const tickedHere = runs.filter(({ id }) => tickedIds.has(id)).length;
  return (
    <table class="runs" aria-label="Runs">
      <thead>
        <tr>
          <th class="tick">
            <input
              type="checkbox"
              aria-label="Tick all on this page"
              checked={tickedHere === runs.length}
              indeterminate={tickedHere > 0 && tickedHere < runs.length}
              onChange={() => setTicked(runs, tickedHere < runs.length)}
            />
          </th>
          {columns.map((column) => (
            <th
              scope="col"
              class={alignmentOf(column)}
              data-column={column.order}
              aria-sort={column.order === sorted ? (descending ? 'descending' : 'ascending') : undefined}
            >
              <button
                disabled={!column.order}
                onClick={() =>
                  params.set({ page: null, sort: column.order, descending: column.order === sorted && !descending })
                }
              >
                {column.name}
                {column.unit && <span class="unit"> {column.unit}</span>}
              </button>
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {runs.map((run) => (
          <tr key={run.id} data-tone={STATUS_TONES[run.status]}>
            <td class="tick">
              <input
                type="checkbox"
                aria-label={`Tick ${run.name}`}
                checked={tickedIds.has(run.id)}
                onChange={() => setTicked([run], !tickedIds.has(run.id))}
              />
            </td>
            {columns.map((column) => (
              <td class={alignmentOf(column)} data-column={column.order} data-label={labelOf(column)}>
                {cellOf(column, run)}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

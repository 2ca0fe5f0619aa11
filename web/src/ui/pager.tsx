import { useParams } from '../state/location.js';
import { whole } from '../text/format.js';
import { Entry } from './fields.js';
import { Icon } from './icon.js';

const LAST_PAGE = 1_000_000;

export function usePage(): number {
  return Math.min(LAST_PAGE, Math.max(1, useParams().integer('page') ?? 1));
}

export function Pager({ total, size }: { total: number; size: number }) {
  const params = useParams();
  const page = usePage();
  const pages = Math.max(1, Math.ceil(total / size));
  if (pages === 1 && page === 1) return null;
  const go = (to: number) => to >= 1 && params.set({ page: Math.min(to, pages) });
  return (
    <nav class="pager" aria-label="Pages">
      <span>
        {page <= pages && `${whole((page - 1) * size + 1)}–${whole(Math.min(total, page * size))} of ${whole(total)}`}
      </span>
      <button aria-label="Previous page" aria-disabled={page === 1} onClick={() => go(page - 1)}>
        <Icon name="previous" />
      </button>
      <Entry type="number" name="page" min={1} max={pages} placeholder={1} aria-label="Page" class="in-use" />
      of {whole(pages)}
      <button aria-label="Next page" aria-disabled={page >= pages} onClick={() => go(page + 1)}>
        <Icon name="next" />
      </button>
    </nav>
  );
}

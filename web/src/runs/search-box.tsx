import { useEffect, useRef } from 'preact/hooks';
import { useParams } from '../state/location.js';
import { Icon } from '../ui/icon.js';

export function SearchBox() {
  const params = useParams();
  const input = useRef<HTMLInputElement>(null);
  useEffect(() => {
    const focusOnSlash = (event: KeyboardEvent) => {
      if (event.key !== '/' || (event.target as Element).closest('input:not([type=checkbox]), textarea, dialog'))
        return;
      event.preventDefault();
      input.current!.select();
    };
    addEventListener('keydown', focusOnSlash);
    return () => removeEventListener('keydown', focusOnSlash);
  }, []);
  return (
    <div class="search">
      <Icon name="search" />
      <input
        ref={input}
        type="search"
        aria-label="Search runs"
        aria-keyshortcuts="/"
        placeholder="Name, title, formula or note"
        value={params.text('search') ?? ''}
        onInput={({ currentTarget }) => params.set({ page: null, search: currentTarget.value })}
      />
    </div>
  );
}

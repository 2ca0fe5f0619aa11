import type { ComponentChildren } from 'preact';
import type { Query } from '../api/use-query.js';
import { Icon } from './icon.js';

export function Empty({ title, children }: { title: string; children?: ComponentChildren }) {
  return (
    <div class="state">
      <h3>{title}</h3>
      {children}
    </div>
  );
}

export function Failure({ error, retry }: { error: Error; retry?: () => void }) {
  return (
    <div class="state failure" role="alert">
      <Icon name="error" />
      <h3>This could not be shown</h3>
      <p>{error.message}</p>
      {retry && <button onClick={retry}>Try again</button>}
    </div>
  );
}

export function Loading() {
  return (
    <div class="state loading" role="status" aria-busy="true">
      <span class="spinner" />
      Loading…
    </div>
  );
}

interface Props<Data> {
  query: Query<Data>;
  children: (data: Data) => ComponentChildren;
}

/** What a query gave. An answer to earlier settings stays, dimmed, until the new one comes. */
export function Loaded<Data>({ query, children }: Props<Data>) {
  const { data, error, isLoading } = query;
  if (error && !isLoading) return <Failure error={error} retry={() => query.retry()} />;
  if (!data || error) return <Loading />;
  return (
    <div class="loaded" aria-busy={isLoading}>
      {children(data)}
    </div>
  );
}

import type { ComponentChildren } from 'preact';
import { useState } from 'preact/hooks';
import { asError, type Request } from '../api/client.js';
import type { FileLink } from '../api/fragments.js';
import { standaloneQuery } from '../api/standalone-query.js';
import { hrefOf } from '../state/location.js';
import { Icon } from './icon.js';

export function ShowQuery({ request }: { request: Request }) {
  const href = `${hrefOf('graphql')}?query=${encodeURIComponent(standaloneQuery(request))}`;
  return (
    <a class="button quiet" href={href} target="_blank" rel="noopener">
      <Icon name="code" />
      Show query
    </a>
  );
}

export function Download({
  label,
  file,
  look = 'quiet',
}: {
  label: string;
  file?: FileLink | null;
  look?: 'quiet' | 'primary';
}) {
  if (!file) return null;
  return (
    <a class={`button ${look}`} href={file.url} download={file.name} title={file.name} aria-label={`Download ${label}`}>
      <Icon name="download" />
      {label}
    </a>
  );
}

/** For a file that is made in the browser, when it is asked for. */
export function Save({ label, name, content }: { label: string; name: string; content: () => Blob | Promise<Blob> }) {
  const [state, setState] = useState<'ready' | 'busy' | Error>('ready');
  const save = async () => {
    setState('busy');
    const href = URL.createObjectURL(await content());
    Object.assign(document.createElement('a'), { href, download: name.replaceAll('/', '-') }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
    setState('ready');
  };
  return (
    <>
      {state instanceof Error && (
        <span class="reason error" role="alert">
          {state.message}
        </span>
      )}
      <button
        class="quiet"
        title={name}
        aria-label={`Download ${label}`}
        onClick={() => void save().catch((thrown) => setState(asError(thrown)))}
      >
        {state === 'busy' ? <span class="spinner" /> : <Icon name="download" />}
        {label}
      </button>
    </>
  );
}

interface Props {
  title: string;
  request?: Request;
  actions?: ComponentChildren;
  controls?: ComponentChildren;
  children: ComponentChildren;
}

export function Card({ title, request, actions, controls, children }: Props) {
  return (
    <section class="card" aria-label={title}>
      <header>
        <h2>{title}</h2>
        <div class="actions">
          {actions}
          {request && <ShowQuery request={request} />}
        </div>
      </header>
      {controls && <div class="controls">{controls}</div>}
      {children}
    </section>
  );
}

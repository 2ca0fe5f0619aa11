import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { answerOf, asError, type Answer } from '../api/client.js';
import { hrefOf } from '../state/location.js';
import { bytes } from '../text/format.js';
import { Note } from '../ui/notes.js';
import { Failure, Loading } from '../ui/states.js';

const MAX_BYTES = 2_000_000;

async function readStart(url: string, signal: AbortSignal): Promise<string> {
  // The server may know itself by another name than the browser does.
  const response = await fetch(hrefOf(url.slice(url.lastIndexOf('/files/') + 1)), { signal });
  if (!response.ok) throw answerOf(response.status, await response.text()).error;
  const reader = response.body!.getReader();
  const chunks = [];
  for (let size = 0; size < MAX_BYTES;) {
    const { value } = await reader.read();
    if (!value) break;
    chunks.push(value);
    size += value.length;
  }
  await reader.cancel();
  return new Blob(chunks).slice(0, MAX_BYTES).text();
}

function Lines({ text, line }: { text: string; line?: number }) {
  const mark = useRef<HTMLElement>(null);
  useLayoutEffect(() => mark.current?.scrollIntoView({ block: 'center' }), [line]);
  const lines = text.replace(/\r?\n$/, '').split(/\r\n?|\n/);
  const at = line && line >= 1 && line <= lines.length ? line - 1 : lines.length;
  return (
    <div class="file-text" tabIndex={0} role="group" aria-label="The file’s text">
      <pre aria-hidden="true">{lines.map((_, index) => index + 1).join('\n')}</pre>
      <pre>
        {lines.slice(0, at).join('\n')}
        {at < lines.length && <mark ref={mark}>{lines[at] || ' '}</mark>}
        {lines.slice(at + 1).join('\n')}
      </pre>
    </div>
  );
}

export function FileText({ url, size, line }: { url: string; size: number; line?: number }) {
  const [{ data, error }, setAnswer] = useState<Answer<string>>({});
  useEffect(() => {
    const hangUp = new AbortController();
    readStart(url, hangUp.signal).then(
      (text) => setAnswer({ data: text }),
      (thrown) => hangUp.signal.aborted || setAnswer({ error: asError(thrown) }),
    );
    return () => hangUp.abort();
  }, [url]);
  if (error) return <Failure error={error} />;
  if (data === undefined) return <Loading />;
  return (
    <>
      {size > MAX_BYTES && (
        <Note severity="INFO">
          This is the first {bytes(MAX_BYTES)} of {bytes(size)}. Download the file for the rest.
        </Note>
      )}
      <Lines text={data} line={line} />
    </>
  );
}

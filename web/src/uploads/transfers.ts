import { answerOf, reloadAll, UNREACHABLE } from '../api/client.js';
import type { Viewer } from '../api/viewer.js';
import { hrefOf, Params } from '../state/location.js';
import { Store } from '../state/store.js';
import { commaList } from '../text/format.js';

/** A file on its way to the server. Once it is there, its job tells the rest. */
export interface Transfer {
  readonly file: File;
  readonly sent: number;
  readonly error?: string;
  /** Stops it if it is still going, and takes it off the list. */
  dismiss(): void;
}

export const transfers = new Store<readonly Transfer[]>([]);

addEventListener('beforeunload', (event) => {
  if (transfers.value.some(({ error }) => !error)) event.preventDefault();
});

export function defaultProject({ writableProjects }: Viewer): string {
  return writableProjects?.[0] ?? 'default';
}

/** Sends a file with the settings in the address of the uploads page. Unlike fetch, XMLHttpRequest tells its progress. */
export function upload(file: File, viewer: Viewer): void {
  const params = new Params(new URLSearchParams(location.search));
  const request = new XMLHttpRequest();
  const update = (change: Partial<Transfer>) =>
    transfers.set(transfers.value.map((each) => (each.file === file ? { ...each, ...change } : each)));
  const dismiss = () => {
    request.abort();
    transfers.set(transfers.value.filter((each) => each.file !== file));
  };
  request.upload.onprogress = ({ loaded }) => update({ sent: loaded });
  request.onerror = () =>
    update({ error: `It could not be sent. If it is a folder, make an archive of it. If not: ${UNREACHABLE}` });
  request.onload = () => {
    const { error } = answerOf(request.status, request.responseText);
    if (error) return update({ error: error.message });
    dismiss();
    reloadAll();
  };
  const settings = {
    name: file.name,
    project: params.text('project') ?? defaultProject(viewer),
    tag: commaList(params.text('tags') ?? ''),
    species: params.text('species'),
  };
  request.open('POST', hrefOf('uploads', settings));
  request.setRequestHeader('content-type', 'application/octet-stream');
  request.send(file);
  transfers.set([...transfers.value, { file, sent: 0, dismiss }]);
}

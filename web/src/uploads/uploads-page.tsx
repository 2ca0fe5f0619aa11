import { useRef } from 'preact/hooks';
import { mayWrite, useViewer } from '../api/viewer.js';
import { useTitle } from '../state/location.js';
import { useStore } from '../state/store.js';
import { bytes } from '../text/format.js';
import { Card } from '../ui/card.js';
import { TextField } from '../ui/fields.js';
import { Icon } from '../ui/icon.js';
import { Note } from '../ui/notes.js';
import { Empty } from '../ui/states.js';
import { Jobs } from './jobs.js';
import { defaultProject, transfers, upload } from './transfers.js';

function Transfers() {
  return useStore(transfers).map((transfer) => {
    const { file, sent, error } = transfer;
    return (
      <article class="job" aria-label={`Sending ${file.name}`}>
        <div class="row">
          <strong class="grows">{file.name}</strong>
          {!error && <progress aria-label="Bytes sent" value={sent} max={file.size} />}
          <span class="muted">
            {bytes(sent)} of {bytes(file.size)}
          </span>
          <button onClick={() => transfer.dismiss()}>{error ? 'Dismiss' : 'Cancel'}</button>
        </div>
        {error && <Note severity="ERROR">{error}</Note>}
      </article>
    );
  });
}

export function UploadsPage() {
  const viewer = useViewer();
  const chooser = useRef<HTMLInputElement>(null);
  useTitle('Upload');
  if (!mayWrite(viewer)) return <Empty title="Uploading takes a token that may write" />;
  const send = () => {
    for (const file of chooser.current!.files!) upload(file, viewer);
    chooser.current!.value = '';
  };
  const controls = (
    <>
      <TextField name="project" label="Project" class="wide in-use" placeholder={defaultProject(viewer)} />
      <TextField name="tags" label="Tags" unit="with commas between" class="wide" />
      <TextField name="species" label="Elements" unit="if the files cannot tell" class="wide" placeholder="1=Bi,2=Mn" />
    </>
  );
  return (
    <div class="stack narrow">
      <h1 class="unseen">Upload</h1>
      <Card title="Upload calculations" controls={controls}>
        <div class="state drop-zone">
          <Icon name="upload" />
          <h3>Drop an archive here</h3>
          <p>A .zip or a .tar (plain, .gz, .xz, .bz2 or .zst) of CONQUEST runs, or a single structure or grid file.</p>
          <button class="primary" onClick={() => chooser.current!.click()}>
            Choose files
          </button>
          <input ref={chooser} type="file" multiple hidden onChange={send} />
        </div>
        <Transfers />
      </Card>
      <Jobs />
    </div>
  );
}

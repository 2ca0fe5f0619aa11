import { useEffect, useState } from 'preact/hooks';
import { mayWrite, useViewer } from '../api/viewer.js';
import { hrefOf, navigate, useParams, usePath } from '../state/location.js';
import { defaultProject, upload } from './transfers.js';

/** Takes files that are dropped anywhere on the page. */
export function DropTarget() {
  const viewer = useViewer();
  const [section] = usePath();
  const project = useParams().text('project');
  const [isOver, setOver] = useState(false);
  const canWrite = mayWrite(viewer);

  useEffect(() => {
    const listening = new AbortController();
    const onFiles = (type: 'dragover' | 'dragleave' | 'drop', handle: (event: DragEvent) => void) => {
      const listener = (event: DragEvent) => {
        if (!event.dataTransfer?.types.includes('Files')) return;
        event.preventDefault();
        handle(event);
      };
      addEventListener(type, listener, { signal: listening.signal });
    };
    onFiles('dragover', () => setOver(true));
    onFiles('dragleave', ({ relatedTarget }) => setOver(relatedTarget !== null));
    onFiles('drop', ({ dataTransfer }) => {
      setOver(false);
      if (!canWrite) return;
      if (section !== 'uploads') navigate(hrefOf('uploads', { project }));
      for (const file of dataTransfer!.files) upload(file, viewer);
    });
    return () => listening.abort();
  }, [viewer, section, project]);

  if (!isOver) return null;
  return (
    <div class="drop-cover">
      {canWrite
        ? `Drop to ingest into “${project ?? defaultProject(viewer)}”`
        : 'Uploading takes a token that may write'}
    </div>
  );
}

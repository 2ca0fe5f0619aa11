import { mutate, reloadAll } from '../api/client.js';
import { graphql } from '../api/graphql.js';
import { mayWrite, useViewer } from '../api/viewer.js';
import { commaList, counted } from '../text/format.js';
import { Field } from '../ui/fields.js';
import { DialogButton, type Entries } from '../ui/form.js';
import { setTicked, type RunRef } from './selection.js';

const TAG = graphql(`
  mutation Tag($ids: [ID!]!, $tags: [String!]!) {
    tagRuns(ids: $ids, tags: $tags) {
      id
    }
  }
`);
const UNTAG = graphql(`
  mutation Untag($ids: [ID!]!, $tags: [String!]!) {
    untagRuns(ids: $ids, tags: $tags) {
      id
    }
  }
`);
const MOVE = graphql(`
  mutation Move($ids: [ID!]!, $project: String!) {
    moveRuns(ids: $ids, project: $project) {
      id
    }
  }
`);
const DELETE = graphql(`
  mutation Delete($ids: [ID!]!) {
    deleteRuns(ids: $ids)
  }
`);
const RENAME = graphql(`
  mutation Rename($id: ID!, $name: String!) {
    renameRun(id: $id, name: $name) {
      id
    }
  }
`);
const ANNOTATE = graphql(`
  mutation Annotate($id: ID!, $note: String!) {
    annotateRun(id: $id, note: $note) {
      id
    }
  }
`);

const NAMED_AT_MOST = 8;

/** Changes to any number of runs, for a viewer who may write them all. */
export function RunActions({ runs, afterDelete }: { runs: readonly RunRef[]; afterDelete?: () => void }) {
  const viewer = useViewer();
  if (!runs.every(({ project }) => mayWrite(viewer, project))) return null;
  const ids = runs.map(({ id }) => id);
  const what = runs.length === 1 ? 'this run' : counted(runs.length, 'run');
  const tags = [...new Set(runs.flatMap((run) => run.tags))];
  const finish = () => {
    setTicked(runs, false);
    reloadAll();
  };
  const retag = async (entries: Entries) => {
    const [added, removed] = [commaList(entries('tags')), tags.filter((tag) => entries(`remove ${tag}`))];
    if (added.length > 0) await mutate(TAG, { ids, tags: added });
    if (removed.length > 0) await mutate(UNTAG, { ids, tags: removed });
    finish();
  };
  const move = (entries: Entries) => mutate(MOVE, { ids, project: entries('project') }).then(finish);
  const remove = () => mutate(DELETE, { ids }).then(afterDelete).then(finish);
  return (
    <>
      <DialogButton label="Tag" title={`Tag ${what}`} verb="Save" submit={retag}>
        <Field label="Tags to add" unit="with commas between">
          <input name="tags" />
        </Field>
        {tags.map((tag) => (
          <label class="check" key={tag}>
            <input type="checkbox" name={`remove ${tag}`} />
            Remove <span class="tag">{tag}</span>
          </label>
        ))}
      </DialogButton>
      <DialogButton label="Move" title={`Move ${what}`} verb="Move" submit={move}>
        <Field label="To the project">
          <input name="project" required />
        </Field>
        <p class="muted">It need not exist yet.</p>
      </DialogButton>
      <DialogButton label="Delete" title={`Delete ${what}?`} verb="Delete" isDangerous submit={remove}>
        <ul>
          {runs.slice(0, NAMED_AT_MOST).map(({ id, name }) => (
            <li key={id}>{name}</li>
          ))}
          {runs.length > NAMED_AT_MOST && <li>and {runs.length - NAMED_AT_MOST} more</li>}
        </ul>
        <p class="muted">
          You can bring runs back from the trash for at least 30 days. The folders that were ingested are not touched.
        </p>
      </DialogButton>
    </>
  );
}

export function NameActions({ run: { id, name, note, project } }: { run: RunRef & { note: string | null } }) {
  if (!mayWrite(useViewer(), project)) return null;
  const annotate = (entries: Entries) => mutate(ANNOTATE, { id, note: entries('note') }).then(reloadAll);
  const rename = (entries: Entries) => mutate(RENAME, { id, name: entries('name') }).then(reloadAll);
  return (
    <>
      <DialogButton label="Note" title="Note on this run" verb="Save" submit={annotate}>
        <Field label="Note" unit="searches look in it">
          <textarea name="note" rows={5} defaultValue={note ?? ''} />
        </Field>
      </DialogButton>
      <DialogButton label="Rename" title="Rename this run" verb="Rename" submit={rename}>
        <Field label="Name">
          <input name="name" defaultValue={name} required />
        </Field>
      </DialogButton>
    </>
  );
}

import type { ComponentChildren } from 'preact';
import type { Input } from '../api/graphql.js';
import { Icon } from './icon.js';

type Severity = Input<'Severity'>;

const TONES = { ERROR: 'error', WARNING: 'warning', INFO: 'info' } as const;

export function Note({ severity = 'WARNING', children }: { severity?: Severity; children: ComponentChildren }) {
  return (
    <div class={`note ${TONES[severity]}`} role={severity === 'ERROR' ? 'alert' : 'note'}>
      <Icon name={TONES[severity]} />
      <div>
        <span class="unseen">{TONES[severity]}: </span>
        {children}
      </div>
    </div>
  );
}

export type Remark = string | { readonly severity: Severity; readonly message: string };

/** The notes or warnings that the API gives with a result. */
export function Notes({ notes = [] }: { notes?: readonly Remark[] }) {
  return notes.map((note) =>
    typeof note === 'string' ? <Note>{note}</Note> : <Note severity={note.severity}>{note.message}</Note>,
  );
}

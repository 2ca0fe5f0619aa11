import type { ComponentChildren } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { asError } from '../api/client.js';
import { Note } from './notes.js';

/** Gives the text of a form's field, by its name. */
export type Entries = (name: string) => string;

interface FormProps {
  verb: string;
  isDangerous?: boolean;
  submit: (entries: Entries) => Promise<void>;
  cancel?: () => void;
  children: ComponentChildren;
}

export function Form({ verb, isDangerous, submit, cancel, children }: FormProps) {
  const [isBusy, setBusy] = useState(false);
  const [error, setError] = useState<Error>();
  const send = (form: HTMLFormElement) => {
    const data = new FormData(form);
    setBusy(true);
    submit((name) => ((data.get(name) as string | null) ?? '').trim())
      .catch((thrown) => setError(asError(thrown)))
      .finally(() => setBusy(false));
  };
  return (
    <form
      class="form"
      aria-busy={isBusy}
      onSubmit={(event) => {
        event.preventDefault();
        if (!isBusy) send(event.currentTarget);
      }}
    >
      {children}
      {error && <Note severity="ERROR">{error.message}</Note>}
      <footer>
        {cancel && (
          <button type="button" onClick={cancel}>
            Cancel
          </button>
        )}
        <button class={isDangerous ? 'danger' : 'primary'} aria-disabled={isBusy}>
          {verb}
        </button>
      </footer>
    </form>
  );
}

interface DialogProps {
  label: ComponentChildren;
  look?: 'quiet';
  title: string;
  children: (close: () => void) => ComponentChildren;
}

/** A button, and the dialog that it opens. */
export function Dialog({ label, look, title, children }: DialogProps) {
  const [isOpen, setOpen] = useState(false);
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => dialog.current?.showModal(), [isOpen]);
  return (
    <>
      <button class={look} onClick={() => setOpen(true)}>
        {label}
      </button>
      {isOpen && (
        <dialog ref={dialog} aria-label={title} onClose={() => setOpen(false)}>
          <h2>{title}</h2>
          {children(() => dialog.current?.close())}
        </dialog>
      )}
    </>
  );
}

/** A button that asks before it acts. */
export function DialogButton({ label, title, submit, ...form }: FormProps & { label: string; title: string }) {
  return (
    <Dialog label={label} title={title}>
      {(close) => <Form {...form} cancel={close} submit={(entries) => submit(entries).then(close)} />}
    </Dialog>
  );
}

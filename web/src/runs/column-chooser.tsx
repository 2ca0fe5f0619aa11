import { useState } from 'preact/hooks';
import { useParams } from '../state/location.js';
import { counted } from '../text/format.js';
import { Field, toggled } from '../ui/fields.js';
import { Dialog } from '../ui/form.js';
import { useParameterKeys } from './parameter-columns.js';
import { USUAL_RESULTS, useResultDefinitions } from './result-columns.js';
import { USUAL_COLUMNS } from './run-columns.js';

interface Choice {
  readonly value: string;
  readonly label: string;
  readonly hint?: string;
}

/** The setting `name` lists the values that are ticked, or with `hide` those that are not. */
function Choices({ title, name, choices }: { title: string; name: string; choices: readonly Choice[] }) {
  const params = useParams();
  const listed = params.texts(name);
  if (choices.length === 0) return null;
  return (
    <fieldset class="choices">
      <legend class="heading">{title}</legend>
      {choices.map(({ value, label, hint }) => (
        <label class="check" key={value} title={hint}>
          <input
            type="checkbox"
            checked={listed.includes(value) !== (name === 'hide')}
            onChange={() => params.set({ [name]: toggled(listed, value) })}
          />
          {label}
        </label>
      ))}
    </fieldset>
  );
}

function Columns({ close }: { close: () => void }) {
  const params = useParams();
  const [words, setWords] = useState('');
  const { keys, isLoading } = useParameterKeys(params);
  const matching = (choices: Choice[]) =>
    choices.filter(({ label }) => label.toLowerCase().includes(words.trim().toLowerCase()));
  const usual = USUAL_COLUMNS.slice(1).map(({ order, name }) => ({ value: order, label: name }));
  const results = useResultDefinitions()
    .filter(({ name }) => !USUAL_RESULTS.includes(name))
    .map(({ name, label, description }) => ({
      value: name,
      label: name === 'energy' ? 'Total energy' : label,
      hint: description,
    }));
  const hints = new Map(keys.map(({ key, valueCount }) => [key, counted(valueCount, 'value')]));
  const offered = keys.filter(({ valueCount }) => words.trim() || valueCount > 1).map(({ key }) => key);
  const parameters = [...new Set([...offered, ...params.texts('column')])];
  return (
    <div class="form column-chooser" aria-busy={isLoading}>
      <Field label="Find a column" unit="among all parameters">
        <input type="search" value={words} onInput={({ currentTarget }) => setWords(currentTarget.value)} />
      </Field>
      <div>
        <Choices title="Usual" name="hide" choices={matching(usual)} />
        <Choices title="Results" name="show" choices={matching(results)} />
        <Choices
          title={words.trim() ? 'Parameters' : 'Parameters that differ'}
          name="column"
          choices={matching(parameters.map((key) => ({ value: key, label: key, hint: hints.get(key) })))}
        />
      </div>
      <footer>
        <button onClick={() => params.set({ hide: null, show: null, column: null })}>Reset</button>
        <button class="primary" onClick={close}>
          Done
        </button>
      </footer>
    </div>
  );
}

export function ColumnChooser() {
  return (
    <Dialog label="Columns" look="quiet" title="Columns of the table">
      {(close) => <Columns close={close} />}
    </Dialog>
  );
}

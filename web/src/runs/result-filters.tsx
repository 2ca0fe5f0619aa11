import { useState } from 'preact/hooks';
import { useParams } from '../state/location.js';
import { Field, toggled } from '../ui/fields.js';
import { DialogButton, type Entries } from '../ui/form.js';
import { Icon } from '../ui/icon.js';
import { RELATIONS } from './filter.js';
import { useResultDefinitions, type Definition } from './result-columns.js';

const SIGNS: Readonly<Record<string, string>> = { '>': '>', '<': '<', ...RELATIONS };

function Condition({ definitions }: { definitions: readonly Definition[] }) {
  const [name, setName] = useState('pressure');
  const chosen = definitions.find((each) => each.name === name);
  const isText = chosen?.type === 'TEXT';
  return (
    <>
      <Field label="Result">
        <select name="name" value={name} onChange={(event) => setName(event.currentTarget.value)}>
          {definitions.map((each) => (
            <option value={each.name}>{each.label}</option>
          ))}
        </select>
      </Field>
      <div class="row" key={isText}>
        <Field label="Relation">
          <select name="relation">
            {(isText ? ['='] : Object.keys(SIGNS)).map((relation) => (
              <option value={relation}>{SIGNS[relation]}</option>
            ))}
          </select>
        </Field>
        <Field label="Value" unit={chosen?.unit ?? undefined}>
          {isText ? <input name="value" required /> : <input name="value" type="number" step="any" required />}
        </Field>
      </div>
      <p class="muted">{chosen?.description}</p>
    </>
  );
}

/** The setting `result` holds conditions like `pressure>1`. */
export function ResultFilters() {
  const params = useParams();
  const definitions = useResultDefinitions();
  const conditions = params.texts('result');
  const add = (entries: Entries) => {
    const text = entries('name') + entries('relation') + entries('value');
    return Promise.resolve(params.set({ page: null, result: [...new Set([...conditions, text])] }));
  };
  const describe = (text: string) => {
    const [name, relation, value] = text.split(/([<>]=?|=)(.*)/s);
    const { label = name, unit } = definitions.find((each) => each.name === name) ?? {};
    return relation ? [label, SIGNS[relation], value, unit].filter(Boolean).join(' ') : label;
  };
  return (
    <fieldset>
      <legend class="heading">Results</legend>
      {conditions.map((text) => (
        <button
          class="condition"
          key={text}
          aria-label={`Remove ${describe(text)}`}
          onClick={() => params.set({ page: null, result: toggled(conditions, text) })}
        >
          <span>{describe(text)}</span>
          <Icon name="close" />
        </button>
      ))}
      <DialogButton label="Add a result" title="Filter by a result" verb="Add" submit={add}>
        <Condition definitions={definitions} />
      </DialogButton>
    </fieldset>
  );
}

import { useState } from 'preact/hooks';
import { graphql } from '../api/graphql.js';
import { useQuery } from '../api/use-query.js';
import { useParams } from '../state/location.js';
import { counted } from '../text/format.js';
import { Field, toggled } from '../ui/fields.js';
import { DialogButton, type Entries } from '../ui/form.js';
import { Icon } from '../ui/icon.js';
import { RELATIONS } from './filter.js';
import { useParameterKeys } from './parameter-columns.js';

const VALUES = graphql(`
  query ParameterValues($key: String!) {
    runCounts {
      byParameter(key: $key) {
        value
        count
      }
    }
  }
`);

function Values({ parameter }: { parameter: string }) {
  const counts = useQuery(VALUES, { key: parameter }).data?.runCounts.byParameter ?? [];
  return counts
    .slice(0, 200)
    .map(({ value, count }) => value !== null && <option value={value} label={counted(count, 'run')} />);
}

function Condition() {
  const keys = useParameterKeys(useParams()).keys.map(({ key }) => key);
  const [key, setKey] = useState('');
  const [relation, setRelation] = useState('=');
  return (
    <>
      <Field label="Parameter">
        <input
          name="key"
          list="keys"
          placeholder="Grid.GridCutoff"
          required
          onInput={(event) => setKey(event.currentTarget.value)}
        />
      </Field>
      <div class="row">
        <Field label="Relation">
          <select name="relation" onChange={(event) => setRelation(event.currentTarget.value)}>
            {Object.entries(RELATIONS).map(([value, sign]) => (
              <option value={value}>{sign}</option>
            ))}
          </select>
        </Field>
        <Field label="Value" unit="in the input’s units">
          {relation === '=' ? (
            <input name="value" list="values" placeholder="any" />
          ) : (
            <input name="value" type="number" step="any" required />
          )}
        </Field>
      </div>
      <p class="muted">A default counts too, where the run’s input.log records it.</p>
      <datalist id="keys">
        {keys.map((each) => (
          <option key={each} value={each} />
        ))}
      </datalist>
      <datalist id="values">{keys.includes(key) && <Values key={key} parameter={key} />}</datalist>
    </>
  );
}

export function ParameterFilters() {
  const params = useParams();
  const conditions = params.texts('parameter');
  const add = (entries: Entries) => {
    const condition = entries('key') + (entries('value') && entries('relation') + entries('value'));
    return Promise.resolve(params.set({ page: null, parameter: [...new Set([...conditions, condition])] }));
  };
  return (
    <fieldset>
      <legend class="heading">Parameters</legend>
      {conditions.map((condition) => (
        <button
          class="condition"
          key={condition}
          aria-label={`Remove ${condition}`}
          onClick={() => params.set({ page: null, parameter: toggled(conditions, condition) })}
        >
          <span>
            {condition.replace(/>=|<=|=/, (relation) => ` ${RELATIONS[relation as keyof typeof RELATIONS]} `)}
          </span>
          <Icon name="close" />
        </button>
      ))}
      <DialogButton label="Add a condition" title="Filter by a parameter" verb="Add" submit={add}>
        <Condition />
      </DialogButton>
    </fieldset>
  );
}

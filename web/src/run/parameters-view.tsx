import { graphql, type ResultOf } from '../api/graphql.js';
import { useQuery } from '../api/use-query.js';
import { useParams } from '../state/location.js';
import { Card } from '../ui/card.js';
import { Field, Switch } from '../ui/fields.js';
import { Empty, Loaded } from '../ui/states.js';
import { SaveTable, Table, type Column } from '../ui/table.js';
import type { RunProps } from './run.js';

const PARAMETERS = graphql(`
  query Parameters($id: ID!) {
    run(id: $id) {
      parameters {
        key
        value
        isDefault
      }
    }
  }
`);

type Parameter = NonNullable<ResultOf<typeof PARAMETERS>['run']>['parameters'][number];

const COLUMNS: readonly Column<Parameter>[] = [
  {
    name: 'Parameter',
    value: ({ key }) => key,
    show: ({ key, isDefault }) => <code class={isDefault ? 'muted' : 'given'}>{key}</code>,
  },
  {
    name: 'Value',
    value: ({ value }) => value,
    show: ({ value, isDefault }) => <code class={isDefault ? 'muted' : ''}>{value}</code>,
  },
  {
    name: 'From',
    value: ({ isDefault }) => (isDefault ? 'default' : 'input'),
    show: ({ isDefault }) => (isDefault ? <span class="muted">default</span> : <span class="tag">input</span>),
  },
];

export function ParametersView({ run }: RunProps) {
  const params = useParams();
  const query = useQuery(PARAMETERS, { id: run.id });
  const all = query.data?.run?.parameters ?? [];
  const given = all.filter(({ isDefault }) => !isDefault).length;
  const origins = { all: 'All', input: `Set in the input (${given})`, default: `Defaults (${all.length - given})` };
  const origin = params.choice('from', origins);
  const words = params.text('find') ?? '';
  const rows = all.filter(
    ({ key, isDefault }) =>
      key.toLowerCase().includes(words.trim().toLowerCase()) &&
      (origin === 'all' || isDefault === (origin === 'default')),
  );
  const controls = (
    <>
      <Field label="Find">
        <input
          type="search"
          class="wide"
          value={words}
          onInput={({ currentTarget }) => params.set({ find: currentTarget.value })}
        />
      </Field>
      <Switch name="from" label="Show" options={origins} />
    </>
  );
  const save = <SaveTable name={`${run.name}-parameters`} columns={COLUMNS} rows={rows} />;
  return (
    <Card title="Parameters" request={query.request} controls={controls} actions={save}>
      <Loaded query={query}>
        {() =>
          rows.length > 0 ? (
            <Table label="Parameters" columns={COLUMNS} rows={rows} />
          ) : (
            <Empty title="No parameter matches" />
          )
        }
      </Loaded>
      <p class="caption">Values are in CONQUEST’s own units. Defaults are those that input.log records.</p>
    </Card>
  );
}

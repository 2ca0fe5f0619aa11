import { graphql, type ResultOf } from '../api/graphql.js';
import { useQuery } from '../api/use-query.js';
import { Card } from '../ui/card.js';
import { Pager, usePage } from '../ui/pager.js';
import { Loaded } from '../ui/states.js';
import { SaveTable, Table, type Column } from '../ui/table.js';
import { usePicked } from './measurements.js';

const ATOMS = graphql(`
  query Atoms($id: ID!, $numbers: [Int!]) {
    structure(id: $id) {
      atoms(where: { numbers: $numbers }) {
        nodes {
          number
          species {
            label
          }
          position
          force
          electrons
          moment
          canMove
        }
      }
    }
  }
`);

type Atom = NonNullable<ResultOf<typeof ATOMS>['structure']>['atoms']['nodes'][number];

const PAGE_SIZE = 50;
const AXES = ['x', 'y', 'z'];

function AtomButton({ number }: { number: number }) {
  const { picked, toggle } = usePicked();
  return (
    <button
      class="pick"
      aria-label={`Pick atom ${number}`}
      aria-pressed={picked.includes(number)}
      onClick={() => toggle(number)}
    >
      {number}
    </button>
  );
}

const COLUMNS: readonly Column<Atom>[] = [
  { name: 'Atom', value: ({ number }) => number, show: ({ number }) => <AtomButton number={number} /> },
  { name: 'Species', value: ({ species }) => species.label },
  ...AXES.map((name, axis) => ({ name, unit: 'Å', decimals: 4, value: ({ position }: Atom) => position[axis] })),
  ...AXES.map((name, axis) => ({
    name: `F${name}`,
    unit: 'eV/Å',
    decimals: 4,
    value: ({ force }: Atom) => force?.[axis] ?? null,
  })),
  { name: 'Electrons', decimals: 3, value: ({ electrons }) => electrons },
  { name: 'Moment', unit: 'μB', decimals: 3, value: ({ moment }) => moment },
  { name: 'Fixed along', value: ({ canMove }) => AXES.filter((_, axis) => !canMove[axis]).join(' ') || null },
];

export function AtomsCard({ id, name, count }: { id: string; name: string; count: number }) {
  const skip = (usePage() - 1) * PAGE_SIZE;
  const numbers = Array.from({ length: Math.max(0, Math.min(PAGE_SIZE, count - skip)) }, (_, at) => skip + at + 1);
  const query = useQuery(ATOMS, { id, numbers });
  const rows = query.data?.structure?.atoms.nodes ?? [];
  const columns = COLUMNS.filter(({ value }) => rows.some((row) => value(row) !== null));
  const save = count <= PAGE_SIZE && <SaveTable name={`${name}-atoms`} columns={columns} rows={rows} />;
  return (
    <Card title="Atoms" request={query.request} actions={save}>
      <Loaded query={query}>{() => <Table label="Atoms" columns={columns} rows={rows} />}</Loaded>
      <Pager total={count} size={PAGE_SIZE} />
    </Card>
  );
}

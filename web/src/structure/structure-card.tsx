import type { ComponentChildren } from 'preact';
import { useMemo, useRef } from 'preact/hooks';
import { graphql, type ResultOf } from '../api/graphql.js';
import { useQuery } from '../api/use-query.js';
import { useParams } from '../state/location.js';
import { significant, whole } from '../text/format.js';
import { Card } from '../ui/card.js';
import { Entry, Group, NumberField, Switch } from '../ui/fields.js';
import { Note } from '../ui/notes.js';
import { Failure, Loaded, Loading } from '../ui/states.js';
import { arrowsOf, largestOf, type ArrowKind } from './arrows.js';
import { AtomsCard } from './atoms-card.js';
import { StructureDownload } from './download.js';
import { Measurements, usePicked } from './measurements.js';
import { bondsOf, MOST_ATOMS, SCENE, sceneOf } from './scene-query.js';
import { SavePicture, Viewport } from './viewport.js';

const OUTLINE = graphql(`
  query Outline($id: ID!, $repeats: [Int!]!, $isRepeated: Boolean!, $around: Int!) {
    structure(id: $id) {
      ...Outline
      supercell(repeats: $repeats) @include(if: $isRepeated) {
        ...Outline
      }
    }
  }

  fragment Outline on Structure {
    id
    formula
    atomCount
    first: atom(number: 1) {
      number
      position
    }
    chosen: atom(number: $around) {
      number
      position
    }
  }
`);

type Outline = Omit<NonNullable<ResultOf<typeof OUTLINE>['structure']>, 'supercell'>;

interface Props {
  title: string;
  id: string;
  /** The controls that choose the structure. */
  picker?: ComponentChildren;
  actions?: ComponentChildren;
}

const USUAL_SIDE = 28;
const ARROWS = {
  moment: { name: 'Spins', unit: 'μB' },
  force: { name: 'Forces', unit: 'eV/Å' },
};
/** In μB. Moments under it are the noise of a run that is not magnetic. */
const NOTABLE_MOMENT = 0.05;

function Repeats() {
  return (
    <Group label="Repeats a, b, c">
      {['a', 'b', 'c'].map((axis) => (
        <Entry
          type="number"
          name={axis}
          min={1}
          placeholder={1}
          class="short in-use"
          aria-label={`Repeats along ${axis}`}
          also={{ atoms: null, page: null }}
        />
      ))}
    </Group>
  );
}

function Explorer({ title, picker, actions, outline }: Omit<Props, 'id'> & { outline: Outline }) {
  const params = useParams();
  const holder = useRef<HTMLDivElement>(null);
  const isWhole = outline.atomCount <= MOST_ATOMS;
  const centre = outline.chosen ?? outline.first;
  const side = params.number('side') ?? USUAL_SIDE;
  const corner = (sign: number) => centre!.position.map((value) => value + (sign * side) / 2);
  const where = isWhole ? undefined : { box: { min: corner(-1), max: corner(1) } };
  const query = useQuery(SCENE, { id: outline.id, where, limit: MOST_ATOMS, cutoff: params.number('bonds'), isWhole });
  const data = query.data?.structure;
  const scene = useMemo(
    () => data && sceneOf(data, { joinsMolecules: true, keepsAllBonds: params.number('bonds') !== undefined }),
    [data],
  );
  const { picked, toggle } = usePicked();

  const atoms = scene?.atoms ?? [];
  const kinds = (Object.keys(ARROWS) as ArrowKind[]).filter(
    (kind) => largestOf(atoms, kind) > (kind === 'moment' ? NOTABLE_MOMENT : 0),
  );
  const arrowOptions: Partial<Record<ArrowKind | 'none', string>> = {
    ...(kinds.includes('moment') && { moment: ARROWS.moment.name }),
    none: 'None',
    ...(kinds.includes('force') && { force: ARROWS.force.name }),
  };
  const kind = params.choice('arrows', arrowOptions);
  const arrows = useMemo(() => (kind === 'none' ? [] : arrowsOf(atoms, kind)), [scene, kind]);

  const controls = (
    <>
      {picker}
      {data?.cell !== null && <Repeats />}
      <NumberField name="bonds" label="Bonds up to" unit="Å" min={0} max={6} />
      {kinds.length > 0 && <Switch name="arrows" label="Arrows" options={arrowOptions} />}
      {!isWhole && (
        <NumberField
          name="around"
          label="Around atom"
          placeholder={1}
          class="in-use"
          min={1}
          max={outline.atomCount}
          step={1}
        />
      )}
      {!isWhole && (
        <NumberField
          name="side"
          label="Region’s side"
          unit="Å"
          placeholder={USUAL_SIDE}
          class="in-use"
          min={1}
          max={100}
        />
      )}
    </>
  );
  const downloads = (
    <>
      {scene && <SavePicture holder={holder} name={outline.formula} />}
      <StructureDownload
        id={outline.id}
        vectors={({ none: 'NONE', moment: 'SPINS', force: 'FORCES' } as const)[kind]}
      />
      {actions}
    </>
  );
  return (
    <div class="stack">
      <Card title={title} request={query.request} controls={controls} actions={downloads}>
        <Loaded query={query}>
          {() =>
            data &&
            scene && (
              <>
                {!isWhole && (
                  <Note severity="INFO">
                    A structure of more than {whole(MOST_ATOMS)} atoms is shown by a region. Of{' '}
                    {whole(outline.atomCount)} atoms, {whole(data.region.totalCount)} lie in a cube of {side} Å around
                    atom {centre?.number}
                    {data.region.totalCount > atoms.length && `, and an even sample of ${whole(atoms.length)} is drawn`}
                    .
                  </Note>
                )}
                {!bondsOf(data) && <Note severity="INFO">There are too many bonds to draw.</Note>}
                <div class="explorer">
                  <div>
                    <Viewport holder={holder} scene={scene} arrows={arrows} picked={picked} onPick={toggle} />
                    {kind !== 'none' && (
                      <p class="caption">
                        The longest arrow is {significant(largestOf(atoms, kind), 3)} {ARROWS[kind].unit}; those under
                        5% of it are left out.
                        {kind === 'moment' && !data.region.momentVectors && ' Collinear moments are drawn along z.'}
                      </p>
                    )}
                  </div>
                  <Measurements id={data.id} />
                </div>
              </>
            )
          }
        </Loaded>
      </Card>
      <AtomsCard id={outline.id} name={outline.formula} count={outline.atomCount} />
    </div>
  );
}

export function StructureCard({ id, ...props }: Props) {
  const params = useParams();
  const repeats = ['a', 'b', 'c'].map((axis) => params.integer(axis) ?? 1);
  const query = useQuery(OUTLINE, {
    id,
    repeats,
    isRepeated: repeats.some((count) => count !== 1),
    around: params.integer('around') ?? 1,
  });
  const structure = query.data?.structure;
  if (structure && !query.error)
    return (
      <div class="loaded" aria-busy={query.isLoading}>
        <Explorer {...props} outline={structure.supercell ?? structure} />
      </div>
    );
  return (
    <Card
      title={props.title}
      controls={
        <>
          {props.picker}
          <Repeats />
        </>
      }
    >
      {query.error && !query.isLoading ? <Failure error={query.error} retry={() => query.retry()} /> : <Loading />}
    </Card>
  );
}

import type { ComponentChildren } from 'preact';
import { useMemo, useRef } from 'preact/hooks';
import { useQuery } from '../api/use-query.js';
import { useParams } from '../state/location.js';
import { significant, whole } from '../text/format.js';
import { Card } from '../ui/card.js';
import { Entry, Group, NumberField, Switch } from '../ui/fields.js';
import { Note } from '../ui/notes.js';
import { Loaded } from '../ui/states.js';
import { arrowChoicesOf, ARROWS, arrowsOf, largestOf } from './arrows.js';
import { StructureDownload } from './download.js';
import { Measurements, usePicked } from './measurements.js';
import { middleAtomOf, type Outline } from './outline.js';
import { bondsOf, MAX_ATOMS, SCENE, sceneOf } from './scene-query.js';
import { SavePicture, Viewport } from './viewport.js';

export interface ExplorerProps {
  title: string;
  outline: Outline;
  /** The controls that choose the structure. */
  picker?: ComponentChildren;
  actions?: ComponentChildren;
}

/** In Å: about 1,000 atoms of silicon, or 4,000 of diamond. */
const USUAL_SIDE = 28;

export function Repeats() {
  const also = { atoms: null, around: null, page: null };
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
          also={also}
        />
      ))}
    </Group>
  );
}

/** The cube that is shown of a structure too large to draw. */
function useRegion(outline: Outline) {
  const params = useParams();
  if (outline.atomCount <= MAX_ATOMS) return null;
  const { number, position } = (params.text('around') && outline.atom) || middleAtomOf(outline);
  const side = params.number('side') ?? USUAL_SIDE;
  const [min, max] = [-0.5, 0.5].map((share) => position.map((value) => value + share * side));
  return { around: number, side, where: { box: { min, max } } };
}

export function Explorer({ title, picker, actions, outline }: ExplorerProps) {
  const params = useParams();
  const holder = useRef<HTMLDivElement>(null);
  const region = useRegion(outline);
  const cutoff = params.number('bonds');
  const query = useQuery(SCENE, { id: outline.id, where: region?.where, limit: MAX_ATOMS, cutoff, isWhole: !region });
  const data = query.data?.structure;
  const scene = useMemo(
    () => data && sceneOf(data, { joinsMolecules: true, keepsAllBonds: cutoff !== undefined }),
    [data],
  );
  const { picked, toggle } = usePicked();
  const atoms = scene?.atoms ?? [];
  const arrowChoices = arrowChoicesOf(atoms);
  const kind = params.choice('arrows', arrowChoices);
  const arrows = useMemo(() => (kind === 'none' ? [] : arrowsOf(atoms, kind)), [scene, kind]);

  const controls = (
    <>
      {picker}
      {data?.cell !== null && <Repeats />}
      <NumberField name="bonds" label="Bonds up to" unit="Å" min={0} max={6} />
      {Object.keys(arrowChoices).length > 1 && <Switch name="arrows" label="Arrows" options={arrowChoices} />}
      {region && (
        <>
          <NumberField
            name="around"
            label="Around atom"
            placeholder={region.around}
            class="in-use"
            min={1}
            max={outline.atomCount}
            step={1}
          />
          <NumberField
            name="side"
            label="Region’s side"
            unit="Å"
            placeholder={USUAL_SIDE}
            class="in-use"
            min={1}
            max={100}
          />
        </>
      )}
    </>
  );
  const downloads = (
    <>
      {scene && <SavePicture holder={holder} name={outline.formula} />}
      <StructureDownload id={outline.id} vectors={kind === 'none' ? 'NONE' : ARROWS[kind].inFiles} />
      {actions}
    </>
  );
  const content = data && scene && (
    <>
      {region && (
        <Note severity="INFO">
          A structure of more than {whole(MAX_ATOMS)} atoms is shown by a region. Of {whole(outline.atomCount)} atoms,{' '}
          {whole(data.region.totalCount)} lie in a cube of {region.side} Å around atom {region.around}
          {data.region.totalCount > atoms.length && `, and an even sample of ${whole(atoms.length)} is drawn`}.
        </Note>
      )}
      {!bondsOf(data) && <Note severity="INFO">There are too many bonds to draw.</Note>}
      <div class="explorer">
        <div>
          <Viewport holder={holder} scene={scene} arrows={arrows} picked={picked} onPick={toggle} />
          {kind !== 'none' && (
            <p class="caption">
              The longest arrow is {significant(largestOf(atoms, kind), 3)} {ARROWS[kind].unit}; those under 5% of it
              are left out.
              {kind === 'moment' && !data.region.momentVectors && ' Collinear moments are drawn along z.'}
            </p>
          )}
        </div>
        <Measurements id={data.id} atoms={atoms} />
      </div>
    </>
  );
  return (
    <Card title={title} request={query.request} controls={controls} actions={downloads}>
      <Loaded query={query}>{() => content}</Loaded>
    </Card>
  );
}

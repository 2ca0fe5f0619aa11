import type { ComponentChildren } from 'preact';
import { useEffect, useMemo, useRef } from 'preact/hooks';
import { useParams } from '../state/location.js';
import { significant, whole } from '../text/format.js';
import { Card } from '../ui/card.js';
import { Entry, Group, NumberField } from '../ui/fields.js';
import { Note, Notes } from '../ui/notes.js';
import { Loaded } from '../ui/states.js';
import {
  atomSizeOf,
  chosenQuantities,
  LARGE_SIZE,
  MANY_ATOMS,
  QuantityFields,
  SceneFields,
  showsCell,
  subjectOf,
  useQuantityStyle,
  useScene,
} from './appearance.js';
import { useBaderCharges } from './bader-charges.js';
import { StructureDownload } from './download.js';
import { MIN_ARROW_SHARE, shapesOf } from './drawing/shapes.js';
import type { View } from './drawing/view.js';
import { Measurements, usePicked } from './measurements.js';
import { middleAtomOf, type Outline } from './outline.js';
import { awaiting, type Playback } from './player.js';
import { quantitiesOf } from './quantities.js';
import { MAX_ATOMS, useModel } from './scene-query.js';
import { SavePicture, Viewport } from './viewport.js';

export interface ExplorerProps {
  title: string;
  /** Of what is drawn, which may be a supercell of the structure `cellId`. */
  outline: Outline;
  cellId: string;
  /** The structure that displacements are measured from. */
  startId?: string;
  runId: string;
  /** Whether it is the run's last structure, to which its density belongs. */
  isFinal?: boolean;
  playback?: Playback;
  /** The controls that choose the structure. */
  picker?: ComponentChildren;
  actions?: ComponentChildren;
}

/** In Å: about 10,000 atoms of silicon. */
const USUAL_SIDE = 60;
const VECTORS_IN_FILES: Partial<Record<string, 'SPINS' | 'FORCES'>> = { moment: 'SPINS', force: 'FORCES' };

export function Repeats() {
  const also = { atoms: null, images: null, around: null, camera: null, page: null };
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

function RegionFields({ around, atomCount }: { around: number; atomCount: number }) {
  const shared = { class: 'in-use', min: 1, also: { camera: null } };
  return (
    <>
      <NumberField name="around" label="Around atom" placeholder={around} max={atomCount} step={1} {...shared} />
      <NumberField name="side" label="Region’s side" unit="Å" placeholder={USUAL_SIDE} max={200} {...shared} />
    </>
  );
}

export function Explorer({
  title,
  picker,
  actions,
  outline,
  cellId,
  startId,
  runId,
  isFinal = false,
  playback,
}: ExplorerProps) {
  const params = useParams();
  const view = useRef<View>(null);
  const region = useRegion(outline);
  const cutoff = params.number('bonds');
  const isBare = cutoff === undefined && !region && outline.atomCount > MANY_ATOMS;
  const usualSize = isBare ? LARGE_SIZE : 1;
  const isAsked = (name: string) => params.text('colour') === name || params.text('arrows') === name;
  const { query, model, bondProblem } = useModel({
    id: outline.id,
    where: region?.where,
    cutoff: isBare ? 0 : cutoff,
    forces: isAsked('force'),
    moves: startId && isAsked('displacement') ? { from: startId, to: cellId } : undefined,
  });
  const data = query.data?.structure;
  const bader = useBaderCharges(runId, isFinal, isAsked('bader'));
  const quantities = useMemo(
    () => (data ? quantitiesOf(query.data!, { hasStart: !!startId, baderCharges: bader.charges }) : {}),
    [data, startId, bader.charges],
  );
  const scene = useScene(model);
  const style = useQuantityStyle(quantities, model?.atoms.length ?? 0, playback?.isPlaying ?? false);
  const [size, hasCell] = [atomSizeOf(params, usualSize), scene && showsCell(params, scene)];
  const shapes = useMemo(
    () => scene && shapesOf(scene, { ...style, size, cell: hasCell ? scene.model.cell : null }),
    [scene, style, size, hasCell],
  );
  const { sites, toggle } = usePicked(scene);
  const { arrows } = chosenQuantities(params, quantities);
  useEffect(() => awaiting(query, playback)?.onShown?.());

  const controls = (
    <>
      {picker}
      {data?.cell !== null && <Repeats />}
      {region && <RegionFields around={region.around} atomCount={outline.atomCount} />}
      <NumberField name="bonds" label="Bonds up to" unit="Å" placeholder={isBare ? 'none' : 'auto'} min={0} max={6} />
      {scene && <SceneFields scene={scene} usualSize={usualSize} />}
      <QuantityFields quantities={quantities} />
    </>
  );
  const downloads = (
    <>
      {shapes && <SavePicture view={view} name={outline.formula} />}
      <StructureDownload id={outline.id} vectors={VECTORS_IN_FILES[arrows ?? ''] ?? 'NONE'} />
      {actions}
    </>
  );
  const content = data && scene && shapes && (
    <>
      {region && (
        <Note severity="INFO">
          A structure of more than {whole(MAX_ATOMS)} atoms is shown by a region. Of {whole(outline.atomCount)} atoms,{' '}
          {whole(data.region.totalCount)} lie in a cube of {region.side} Å around atom {region.around}
          {data.region.totalCount > MAX_ATOMS && `, and an even sample of ${whole(MAX_ATOMS)} is drawn`}.
        </Note>
      )}
      {bondProblem && <Note severity="INFO">The bonds are left out. {bondProblem}</Note>}
      <Notes
        notes={[...bader.notes, ...(query.data?.start?.displacements.warnings.map(({ message }) => message) ?? [])]}
      />
      <div class="explorer" aria-busy={bader.isLoading}>
        <div>
          <Viewport
            view={view}
            shapes={shapes}
            subject={subjectOf(params, scene)}
            flags={sites.flatMap((ball) => (ball < 0 ? [] : [{ ball, text: String(scene.sites[ball].atom.number) }]))}
            onPick={toggle}
          />
          {style.arrows && (
            <p class="caption">
              The longest arrow is {significant(style.arrows.max, 3)} {quantities[arrows!]!.unit}; those under{' '}
              {100 * MIN_ARROW_SHARE}% of it are left out.
              {arrows === 'moment' && !data.region.momentVectors && ' Collinear moments are drawn along z.'}
            </p>
          )}
        </div>
        <Measurements id={data.id} scene={scene} />
      </div>
    </>
  );
  return (
    <Card title={title} request={query.request} controls={controls} actions={downloads}>
      <Loaded query={query}>{() => content}</Loaded>
    </Card>
  );
}

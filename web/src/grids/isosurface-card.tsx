import { useMemo, useRef } from 'preact/hooks';
import { graphql, type ResultOf } from '../api/graphql.js';
import { useQuery } from '../api/use-query.js';
import { useParams } from '../state/location.js';
import { atomSizeOf, SceneFields, showsCell, subjectOf, useScene } from '../structure/appearance.js';
import { SPIN_COLOURS } from '../structure/drawing/colours.js';
import { shapesOf } from '../structure/drawing/shapes.js';
import type { View } from '../structure/drawing/view.js';
import type { Cell, Model } from '../structure/geometry/model.js';
import { aroundAtoms, withNormals } from '../structure/geometry/surface.js';
import { norm, plus } from '../structure/geometry/vector.js';
import { MAX_ATOMS, useModel } from '../structure/scene-query.js';
import { SavePicture, Viewport } from '../structure/viewport.js';
import { significant, whole } from '../text/format.js';
import { Card, Download } from '../ui/card.js';
import { Facts } from '../ui/facts.js';
import { Slider } from '../ui/fields.js';
import { Note, Notes } from '../ui/notes.js';
import { Loaded } from '../ui/states.js';
import { aboutGrid, GRID, type GridProps } from './grid.js';
import { useSurfaces } from './use-surfaces.js';

const OUTLINE = graphql(
  `
    query GridOutline($id: ID!) {
      grid(id: $id) {
        id
        name
        origin
        cell {
          vectors
          periodic
        }
        structure {
          id
          atomCount
        }
        ...Grid
      }
    }
  `,
  [GRID],
);

type Grid = NonNullable<ResultOf<typeof OUTLINE>['grid']>;
type Props = Omit<GridProps, 'id'> & { grid: Grid };

const COLOURS = { positive: SPIN_COLOURS.up, negative: SPIN_COLOURS.down };
/** Small atoms leave the surfaces around them in sight. */
const ATOM_SIZE = 0.5;
const OPACITY = 0.72;
const NO_ATOMS: Model = { atoms: [], bonds: [], species: [], cell: null };

/** Whether the grid covers the atoms' cell, and so repeats with them. A cropped grid does not. */
function isSameLattice(grid: Cell, atoms: Cell | null): boolean {
  const isSame = (axis: number) =>
    grid.periodic[axis] === atoms?.periodic[axis] && norm(plus(grid.vectors[axis], atoms.vectors[axis], -1)) < 1e-3;
  return [0, 1, 2].every(isSame);
}

function SurfaceCard({ title, picker, grid, atoms }: Props & { atoms?: ReturnType<typeof useModel> }) {
  const params = useParams();
  const view = useRef<View>(null);
  const peak = Math.max(Math.abs(grid.min), Math.abs(grid.max)) || 1;
  const usual = grid.min > 0 ? grid.min + 0.25 * (grid.max - grid.min) : 0.2 * peak;
  const level = Math.abs(params.number('level') ?? Number(usual.toPrecision(2)));
  const { query, meshes, coarseShape } = useSurfaces(grid, level);
  const { facts, notes, files } = aboutGrid(grid);
  const cell = useMemo((): Cell => ({ origin: grid.origin, ...grid.cell }), [grid]);
  const model = useMemo(() => {
    const own = atoms?.model ?? { ...NO_ATOMS, cell };
    return isSameLattice(cell, own.cell) ? { ...own, cell } : own;
  }, [atoms?.model, cell]);
  const scene = useScene(model)!;
  const isosurfaces = useMemo(
    () =>
      (['positive', 'negative'] as const).flatMap((sign) => {
        const mesh = meshes?.[sign];
        if (!mesh?.triangles.length) return [];
        const label = `${sign === 'positive' ? '+' : '−'}${level} ${grid.unit ?? ''}`.trim();
        const placed = model.cell === cell ? aroundAtoms(mesh, scene) : withNormals(mesh);
        return [{ ...placed, label, colour: COLOURS[sign], opacity: OPACITY }];
      }),
    [meshes, scene],
  );
  const [size, hasCell] = [atomSizeOf(params, ATOM_SIZE), showsCell(params, scene)];
  const shapes = useMemo(
    () => shapesOf(scene, { size, isosurfaces, cell: hasCell ? cell : null }),
    [scene, isosurfaces, size, hasCell],
  );
  const step = 10 ** Math.floor(Math.log10(peak) - 2);
  const controls = (
    <>
      {picker}
      <Slider
        name="level"
        label="Level"
        unit={grid.unit ?? undefined}
        value={level}
        min={step}
        max={peak}
        step={step}
      />
      {atoms?.model && <SceneFields scene={scene} usualSize={ATOM_SIZE} />}
    </>
  );
  const actions = (
    <>
      <SavePicture view={view} name={`${grid.name}-isosurface`} />
      <Download label="Cube" file={files.Cube} />
      <Download label="XSF" file={files.XSF} />
    </>
  );
  return (
    <Card title={title} request={query.request} controls={controls} actions={actions}>
      <Loaded query={{ ...query, isLoading: query.isLoading || !!atoms?.query.isLoading }}>
        {() => (
          <>
            <Notes notes={notes} />
            {atoms?.query.error && !atoms.query.isLoading && (
              <Note>The atoms are left out. {atoms.query.error.message}</Note>
            )}
            {grid.structure && !atoms && (
              <Note severity="INFO">Atoms are not drawn past {whole(MAX_ATOMS)} of them.</Note>
            )}
            {isosurfaces.length === 0 && <Note severity="INFO">The values do not cross this level.</Note>}
            {coarseShape && (
              <Note severity="INFO">
                This surface is too large to draw in full, so it is drawn from {coarseShape.join(' × ')} points.
              </Note>
            )}
            <Facts
              layout="strip"
              facts={coarseShape ? facts : [...facts, ['Area at + level', significant(meshes?.positive.area), 'Å²']]}
            />
            <Viewport view={view} shapes={shapes} subject={subjectOf(params, scene) + grid.id} />
          </>
        )}
      </Loaded>
    </Card>
  );
}

function WithAtoms({ structureId, ...props }: Props & { structureId: string }) {
  return <SurfaceCard {...props} atoms={useModel({ id: structureId })} />;
}

export function IsosurfaceCard({ id, ...props }: GridProps) {
  return (
    <Loaded query={useQuery(OUTLINE, { id })}>
      {({ grid }) =>
        grid?.structure && grid.structure.atomCount <= MAX_ATOMS ? (
          <WithAtoms {...props} grid={grid} structureId={grid.structure.id} />
        ) : (
          grid && <SurfaceCard {...props} grid={grid} />
        )
      }
    </Loaded>
  );
}

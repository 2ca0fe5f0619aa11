import { useMemo, useRef } from 'preact/hooks';
import { graphql, type ResultOf } from '../api/graphql.js';
import { useQuery, type Query } from '../api/use-query.js';
import { useParams } from '../state/location.js';
import { MAX_ATOMS, SCENE, sceneOf } from '../structure/scene-query.js';
import type { Scene } from '../structure/scene.js';
import { SavePicture, Viewport } from '../structure/viewport.js';
import { significant, whole } from '../text/format.js';
import { Card, Download } from '../ui/card.js';
import { Facts } from '../ui/facts.js';
import { Slider } from '../ui/fields.js';
import { Note, Notes } from '../ui/notes.js';
import { Loaded } from '../ui/states.js';
import { aboutGrid, GRID, type GridProps } from './grid.js';

const OUTLINE = graphql(
  `
    query GridOutline($id: ID!) {
      grid(id: $id) {
        id
        name
        origin
        cell {
          vectors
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

const SURFACES = graphql(`
  query Isosurface($id: ID!, $level: Float!, $opposite: Float!, $hasBothSigns: Boolean!) {
    grid(id: $id) {
      positive: isosurface(level: $level) {
        area
        vertices
        triangles
      }
      negative: isosurface(level: $opposite) @include(if: $hasBothSigns) {
        area
        vertices
        triangles
      }
    }
  }
`);

type Grid = NonNullable<ResultOf<typeof OUTLINE>['grid']>;
type Props = Omit<GridProps, 'id'> & { grid: Grid };

const COLOURS = { positive: '#e69f00', negative: '#3d9be0' };
const NO_ATOMS = { atoms: [], bonds: [], species: [] };

function SurfaceCard({ title, picker, grid, atoms }: Props & { atoms?: Query<ResultOf<typeof SCENE>> }) {
  const canvas = useRef<HTMLDivElement>(null);
  const peak = Math.max(Math.abs(grid.min), Math.abs(grid.max)) || 1;
  const usual = grid.min > 0 ? grid.min + 0.25 * (grid.max - grid.min) : 0.2 * peak;
  const level = Math.abs(useParams().number('level') ?? Number(usual.toPrecision(2)));
  const query = useQuery(SURFACES, { id: grid.id, level, opposite: -level, hasBothSigns: grid.min < -level });
  const { facts, notes, files } = aboutGrid(grid);
  const meshes = query.data?.grid;
  const structure = atoms?.data?.structure;
  const scene = useMemo(
    (): Scene => ({
      ...(structure ? sceneOf(structure) : NO_ATOMS),
      cell: { origin: grid.origin, vectors: grid.cell.vectors },
    }),
    [structure, grid],
  );
  const surfaces = useMemo(
    () =>
      (['positive', 'negative'] as const).flatMap((sign) => {
        const mesh = meshes?.[sign];
        return mesh?.triangles.length
          ? [{ ...mesh, colour: COLOURS[sign], label: sign === 'positive' ? '+ level' : '− level' }]
          : [];
      }),
    [meshes],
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
    </>
  );
  const actions = (
    <>
      <SavePicture holder={canvas} name={`${grid.name}-isosurface`} />
      <Download label="Cube" file={files.Cube} />
      <Download label="XSF" file={files.XSF} />
    </>
  );
  return (
    <Card title={title} request={query.request} controls={controls} actions={actions}>
      <Loaded query={query}>
        {() => (
          <>
            <Notes notes={notes} />
            {atoms?.error && <Note>The atoms are left out. {atoms.error.message}</Note>}
            {grid.structure && !atoms && (
              <Note severity="INFO">Atoms are not drawn past {whole(MAX_ATOMS)} of them.</Note>
            )}
            {surfaces.length === 0 && <Note severity="INFO">The values do not cross this level.</Note>}
            <Facts layout="strip" facts={[...facts, ['Area at + level', significant(meshes?.positive.area), 'Å²']]} />
            <Viewport holder={canvas} scene={scene} surfaces={surfaces} />
          </>
        )}
      </Loaded>
    </Card>
  );
}

function WithAtoms({ structureId, ...props }: Props & { structureId: string }) {
  return <SurfaceCard {...props} atoms={useQuery(SCENE, { id: structureId, limit: MAX_ATOMS, isWhole: true })} />;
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

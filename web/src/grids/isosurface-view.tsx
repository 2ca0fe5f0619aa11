import type { ContentsProps } from '../run/run.js';
import { useParams } from '../state/location.js';
import { Select } from '../ui/fields.js';
import { IsosurfaceCard } from './isosurface-card.js';

interface GridChoice {
  readonly key: string;
  readonly name: string;
  readonly id: string;
}

export function gridsOf({ run, contents: { total, difference, up, down, grids } }: ContentsProps): GridChoice[] {
  const spins = [
    { key: 'spin', name: 'Spin density, up − down', id: difference?.id },
    { key: 'up', name: 'Spin up', id: up?.id },
    { key: 'down', name: 'Spin down', id: down?.id },
  ];
  const densities = [
    { key: 'total', name: 'Charge density', id: total?.id },
    ...(run.spinPolarised === false ? [] : spins),
  ];
  const others = grids.filter(({ id }) => !densities.some((each) => each.id === id));
  return [
    ...densities.flatMap(({ id, ...rest }) => (id ? [{ ...rest, id }] : [])),
    ...others.map(({ id, name }) => ({ key: `file:${name}`, name, id })),
  ];
}

export function IsosurfaceView(props: ContentsProps) {
  const grids = gridsOf(props);
  const options = Object.fromEntries(grids.map(({ key, name }) => [key, name]));
  const chosen = useParams().choice('grid', options);
  const picker = <Select name="grid" label="Grid" options={options} also={{ level: null }} />;
  return <IsosurfaceCard title="Isosurface" id={grids.find(({ key }) => key === chosen)!.id} picker={picker} />;
}

/** The page of the density's analyses also answers to `?picture=isosurface`, which users have as bookmarks. */
export function DensityView(props: ContentsProps) {
  return useParams().text('picture') === 'isosurface' ? <IsosurfaceView {...props} /> : null;
}

import type { ContentsProps } from '../run/run.js';
import { useParams } from '../state/location.js';
import { Select } from '../ui/fields.js';
import { GridCard } from './grid-card.js';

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

/** The grid that the address names, and the control that chooses another. */
export function useGrid(props: ContentsProps) {
  const grids = gridsOf(props);
  const options = Object.fromEntries(grids.map(({ key, name }) => [key, name]));
  const chosen = useParams().choice('grid', options);
  return {
    id: grids.find(({ key }) => key === chosen)!.id,
    picker: <Select name="grid" label="Grid" options={options} also={{ level: null, cap: null }} />,
  };
}

export function DensityView(props: ContentsProps) {
  return <GridCard title="Density" {...useGrid(props)} />;
}

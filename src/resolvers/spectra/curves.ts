// The curves of a figure of projected DOS, and their names.

import { limitExceeded } from '../../domain/limit-error.js';
import { chosenOrbitals, orbitalName, orbitalsUpTo, WHOLE_ATOM } from '../../domain/spectra/orbitals.js';
import { listOfAtoms } from '../../domain/spectra/tabulated-dos.js';
import type { Structure } from '../../domain/structure/structure.js';
import type { DosCurve } from '../../figures/spectra/dos.js';
import { MAX_CURVES, type Curve, type Projection } from './parameters.js';
import type { Projector } from './projector.js';

/** More curves than this are too many to tell apart, so the shells of each species are summed. */
const MAX_USUAL_CURVES = 12;

export function projectionName(projection: Projection, structure: Structure | null): string {
  const { numbers, elements, species, column } = projection.atoms ?? {};
  const orbitals = chosenOrbitals(projection).filter(({ l }) => l !== null);
  const parts = [
    elements?.join('+'),
    species?.map((number) => structure?.species[number - 1]?.label ?? `species ${number}`).join('+'),
    numbers && listOfAtoms(numbers),
    column && 'column',
    orbitals.map(orbitalName).join('+'),
  ];
  return parts.filter(Boolean).join(' ') || 'all atoms';
}

/** A species some of whose atoms have no projection is named by the atoms that do. */
function groupsOf({ atoms, structure }: Projector): { name: string; atoms: number[] }[] {
  if (!structure) return atoms.map((atom) => ({ name: `atom ${atom}`, atoms: [atom] }));
  return structure.species.flatMap(({ label }, species) => {
    const members = atoms.filter((atom) => structure.speciesIndices[atom - 1] === species);
    const isWhole = members.length === structure.composition.counts[species];
    return members.length === 0
      ? []
      : [{ name: isWhole ? label : `${label} (${listOfAtoms(members)})`, atoms: members }];
  });
}

function kindsOf(atoms: readonly number[], { structure }: Projector): DosCurve['kinds'] {
  if (!structure) return [listOfAtoms(atoms)];
  const species = [...new Set(atoms.map((atom) => structure.species[structure.speciesIndices[atom - 1]]))];
  const shared = (names: (string | null)[]): string | null => (new Set(names).size === 1 ? names[0] : null);
  return [shared(species.map(({ element }) => element)), shared(species.map(({ label }) => label))];
}

async function usualCurves(projector: Projector): Promise<DosCurve[]> {
  const groups = groupsOf(projector);
  if (groups.length > MAX_CURVES)
    throw limitExceeded('figureCurves', 'That is too many curves. Choose the atoms to draw.');
  const whole = groups.map((group) => ({ ...group, orbital: WHOLE_ATOM }));
  const split = whole.flatMap((group) => {
    const { resolution, maxL } = projector.detailOf(group.atoms);
    if (resolution === 'ATOM') return [group];
    return orbitalsUpTo(maxL, 'L').map((orbital) => ({
      ...group,
      name: `${group.name} ${orbitalName(orbital)}`,
      orbital,
    }));
  });
  const curves: DosCurve[] = [];
  for (const { name, atoms, orbital } of split.length > MAX_USUAL_CURVES ? whole : split)
    curves.push({ label: name, kinds: kindsOf(atoms, projector), curves: await projector.sum(atoms, [orbital]) });
  return curves;
}

/** With none chosen, each shell of each species. */
export async function projectedCurves(projector: Projector, chosen: readonly Curve[]): Promise<DosCurve[]> {
  if (chosen.length === 0) return usualCurves(projector);
  const curves: DosCurve[] = [];
  for (const curve of chosen)
    curves.push({
      curves: await projector.project(curve),
      kinds: kindsOf(await projector.select(curve.atoms), projector),
      label: curve.label ?? projectionName(curve, projector.structure),
    });
  return curves;
}

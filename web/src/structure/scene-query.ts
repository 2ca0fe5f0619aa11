import { useMemo, useState } from 'preact/hooks';
import { graphql, type ResultOf, type VariablesOf } from '../api/graphql.js';
import { useQuery } from '../api/use-query.js';
import { mainBonds } from './geometry/bonding.js';
import type { Model } from './geometry/model.js';
import { vectorAt, ZERO } from './geometry/vector.js';

/** A structure with more is shown by a region. */
export const MAX_ATOMS = 200_000;

// A region's bonds are those of the structure that keeps only its atoms, which are numbered anew in the same order.
const SCENE = graphql(`
  query Scene(
    $id: ID!
    $where: AtomFilter
    $limit: Int!
    $cutoff: Float
    $wholeBonds: Boolean!
    $regionBonds: Boolean!
    $forces: Boolean!
    $displacements: Boolean!
    $from: ID!
    $to: ID!
  ) {
    structure(id: $id) {
      id
      atomCount
      cell {
        vectors
        periodic
      }
      species {
        index
        label
        element
        covalentRadius
        valenceCharge
        isGhost
      }
      region(where: $where, limit: $limit) {
        totalCount
        numbers
        speciesNumbers
        positions
        forces @include(if: $forces)
        moments
        momentVectors
        electrons
      }
      sample: region(limit: 100) {
        forces
      }
      bondLengths(cutoff: $cutoff) @include(if: $wholeBonds) {
        from
        to
        lengths
        images
      }
      edit(steps: [{ keep: $where }]) @include(if: $regionBonds) {
        bondLengths(cutoff: $cutoff) {
          from
          to
          lengths
          images
        }
      }
    }
    start: structure(id: $from) @include(if: $displacements) {
      displacements(to: $to) {
        vectors
        warnings {
          message
        }
      }
    }
  }
`);

export type SceneData = ResultOf<typeof SCENE>;
type Structure = NonNullable<SceneData['structure']>;

interface Options extends Pick<VariablesOf<typeof SCENE>, 'id' | 'where' | 'cutoff'> {
  readonly forces?: boolean;
  /** The structures between which displacements are wanted. */
  readonly moves?: { readonly from: string; readonly to: string };
}

function modelOf({ atomCount, region, species, cell, bondLengths, edit }: Structure, keepsAllBonds: boolean): Model {
  const speciesOf = new Map(species.map((each) => [each.index, each]));
  const atoms = region.numbers.map((number, at) => ({
    number,
    species: speciesOf.get(region.speciesNumbers[at])!,
    position: vectorAt(region.positions, at),
  }));
  const isWhole = atoms.length === atomCount;
  const table = atoms.length === region.totalCount ? (bondLengths ?? edit?.bondLengths) : null;
  const bonds = (table?.from ?? [])
    .map((from, at) => ({
      from: from - 1,
      to: table!.to[at] - 1,
      length: table!.lengths[at],
      image: table!.images[at] === '0 0 0' ? ZERO : table!.images[at].split(' ').map(Number),
    }))
    .filter(({ image }) => isWhole || image === ZERO);
  return {
    species,
    atoms,
    bonds: keepsAllBonds ? bonds : mainBonds(atoms, bonds),
    cell: cell && isWhole ? { origin: ZERO, ...cell } : null,
  };
}

/** Where the bonds cannot be had, as with too long a cutoff, it gives the atoms alone and says why. */
export function useModel({ forces = false, moves, ...options }: Options) {
  const key = JSON.stringify([options.id, options.where, options.cutoff]);
  const [refusal, setRefusal] = useState<{ key: string; message: string }>();
  const bondProblem = refusal?.key === key ? refusal.message : undefined;
  const hasBonds = !bondProblem && options.cutoff !== 0;
  const query = useQuery(SCENE, {
    ...options,
    ...(moves ?? { from: '', to: '' }),
    forces,
    displacements: !!moves,
    limit: MAX_ATOMS,
    wholeBonds: hasBonds && !options.where,
    regionBonds: hasBonds && !!options.where,
  });
  const isRefused = hasBonds && query.error && !query.isLoading;
  if (isRefused) setRefusal({ key, message: query.error.message });
  const structure = query.data?.structure;
  const model = useMemo(() => structure && modelOf(structure, options.cutoff != null), [structure]);
  return { query: isRefused ? { ...query, isLoading: true } : query, model, bondProblem };
}

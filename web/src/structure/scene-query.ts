import { graphql, type ResultOf } from '../api/graphql.js';
import { withoutCationBonds, withWholeMolecules } from './bonding.js';
import type { Scene, Vector } from './scene.js';

/** A structure with more is shown by a region. */
export const MAX_ATOMS = 5000;

// A region's bonds are those of the structure that keeps only its atoms, which are numbered anew in the same order.
export const SCENE = graphql(`
  query Scene($id: ID!, $where: AtomFilter, $limit: Int!, $cutoff: Float, $isWhole: Boolean!) {
    structure(id: $id) {
      id
      cell {
        vectors
      }
      species {
        index
        label
        element
        covalentRadius
        isGhost
      }
      region(where: $where, limit: $limit) {
        totalCount
        numbers
        speciesNumbers
        positions
        forces
        moments
        momentVectors
      }
      bondList(cutoff: $cutoff, first: 40000) @include(if: $isWhole) {
        ...Bonds
      }
      edit(steps: [{ keep: $where }]) @skip(if: $isWhole) {
        bondList(cutoff: $cutoff, first: 40000) {
          ...Bonds
        }
      }
    }
  }

  fragment Bonds on BondConnection {
    pageInfo {
      hasNextPage
    }
    nodes {
      from {
        number
      }
      to {
        number
      }
      vector
    }
  }
`);

export type SceneData = NonNullable<ResultOf<typeof SCENE>['structure']>;

function vectorAt(list: readonly (number | null)[] | null, at: number): Vector | null {
  const vector = list?.slice(3 * at, 3 * at + 3);
  return vector?.every((value) => value !== null) ? vector : null;
}

/** Null where they cannot all be drawn. */
export function bondsOf({ region, bondList, edit }: SceneData) {
  const bonds = bondList ?? edit?.bondList;
  return bonds && !bonds.pageInfo.hasNextPage && region.totalCount === region.numbers.length ? bonds.nodes : null;
}

interface Options {
  joinsMolecules?: boolean;
  keepsAllBonds?: boolean;
}

export function sceneOf(data: SceneData, { joinsMolecules, keepsAllBonds }: Options = {}): Scene {
  const { region, species, cell, edit } = data;
  const speciesOf = new Map(species.map((each) => [each.index, each]));
  const atoms = region.numbers.map((number, at) => {
    const collinear = region.moments?.[at];
    return {
      number,
      species: speciesOf.get(region.speciesNumbers[at])!,
      position: vectorAt(region.positions, at)!,
      force: vectorAt(region.forces, at),
      moment: vectorAt(region.momentVectors, at) ?? (collinear == null ? null : [0, 0, collinear]),
    };
  });
  const bonds = (bondsOf(data) ?? []).map(({ from, to, vector }) => ({
    from: from.number - 1,
    to: to.number - 1,
    vector,
  }));
  return {
    species,
    atoms: joinsMolecules ? withWholeMolecules(atoms, bonds) : atoms,
    bonds: keepsAllBonds ? bonds : withoutCationBonds(atoms, bonds),
    cell: cell && !edit ? { origin: [0, 0, 0], vectors: cell.vectors } : null,
  };
}

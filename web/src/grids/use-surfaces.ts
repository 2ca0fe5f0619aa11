import { useEffect, useState } from 'preact/hooks';
import { graphql } from '../api/graphql.js';
import { useQuery } from '../api/use-query.js';

const SURFACES = graphql(`
  query Isosurface(
    $id: ID!
    $level: Float!
    $opposite: Float!
    $hasBothSigns: Boolean!
    $shape: [Int!]!
    $isCoarse: Boolean!
  ) {
    whole: grid(id: $id) @skip(if: $isCoarse) {
      ...Surfaces
    }
    coarse: grid(id: $id) @include(if: $isCoarse) {
      resample(shape: $shape, interpolation: LINEAR) {
        shape
        ...Surfaces
      }
    }
  }

  fragment Surfaces on ChargeGrid {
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
`);

const TOO_LARGE = /has (\d+) vertices, and the limit is (\d+)/;

/** The surfaces of a grid at ± a level. Where the server refuses one for its size, they come from fewer points. */
export function useSurfaces({ id, min, shape: whole }: { id: string; min: number; shape: number[] }, level: number) {
  const key = `${id} ${level}`;
  const [coarse, setCoarse] = useState({ key: '', shape: whole });
  const isCoarse = coarse.key === key;
  const shape = isCoarse ? coarse.shape : whole;
  const query = useQuery(SURFACES, { id, level, opposite: -level, hasBothSigns: min < -level, shape, isCoarse });
  const refusal = query.isLoading || isCoarse ? null : TOO_LARGE.exec(query.error?.message ?? '');
  useEffect(() => {
    if (!refusal) return;
    // The vertices of a smooth surface grow as the square of the points along an axis. This aims at half the limit.
    const factor = Math.sqrt((2 * Number(refusal[1])) / Number(refusal[2]));
    setCoarse({ key, shape: whole.map((count) => Math.min(count, Math.max(2, Math.floor(count / factor)))) });
  }, [key, refusal?.[0]]);
  const resampled = query.data?.coarse?.resample;
  return {
    query: refusal ? { ...query, error: undefined, isLoading: true } : query,
    meshes: resampled ?? query.data?.whole,
    coarseShape: resampled?.shape,
  };
}

import { useMemo, useRef } from 'preact/hooks';
import { LARGE_SIZE } from './appearance.js';
import { shapesOf } from './drawing/shapes.js';
import type { View } from './drawing/view.js';
import { sceneOf } from './geometry/scene.js';
import { MAX_ATOMS, useModel } from './scene-query.js';
import { Viewport } from './viewport.js';

/** The bonds of more atoms could not be made out in a small picture. */
const MAX_WITH_BONDS = 2000;

/** A small, still picture of a structure. It is left out where the structure cannot be drawn. */
export function StructurePicture({ id, atomCount }: { id: string; atomCount: number }) {
  const view = useRef<View>(null);
  const isLarge = atomCount > MAX_WITH_BONDS;
  const { model, query } = useModel({ id, cutoff: isLarge ? 0 : undefined });
  const size = isLarge ? LARGE_SIZE * Math.max(1, Math.cbrt(atomCount / MAX_ATOMS)) : 1;
  const shapes = useMemo(() => model && shapesOf(sceneOf(model), { size }), [model]);
  if (!shapes) return query.isLoading ? <div class="structure-picture" aria-busy="true" /> : null;
  return <Viewport view={view} shapes={shapes} subject={query.data!.structure!.id} isStill />;
}

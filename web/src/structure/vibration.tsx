import { useEffect, useMemo, useRef, useState } from 'preact/hooks';
import { useParams } from '../state/location.js';
import { Slider } from '../ui/fields.js';
import { Loaded } from '../ui/states.js';
import { atomSizeOf, SceneFields, showsCell, subjectOf, useScene } from './appearance.js';
import { shapesOf } from './drawing/shapes.js';
import type { View } from './drawing/view.js';
import type { Site } from './geometry/scene.js';
import { plus } from './geometry/vector.js';
import { amplitudeOf, displacementAt, type Wave } from './geometry/wave.js';
import { useModel } from './scene-query.js';
import { SavePicture, Viewport } from './viewport.js';

/** In ms. */
const PERIOD = 1600;
/** In Å, for the atom that moves furthest. */
const USUAL_AMPLITUDE = 0.3;

/** In radians; undefined while it stands still. */
function usePhase(isPlaying: boolean): number | undefined {
  const [phase, setPhase] = useState(0);
  useEffect(() => {
    if (!isPlaying) return undefined;
    let frame = requestAnimationFrame(function advance(time) {
      setPhase((2 * Math.PI * time) / PERIOD);
      frame = requestAnimationFrame(advance);
    });
    return () => cancelAnimationFrame(frame);
  }, [isPlaying]);
  return isPlaying ? phase : undefined;
}

/** A structure that moves in one normal mode. At rest, its atoms are in their places and arrows show the mode. */
export function Vibration({ structureId, name, ...wave }: Wave & { structureId: string; name: string }) {
  const params = useParams();
  const view = useRef<View>(null);
  const [isPlaying, setPlaying] = useState(false);
  const phase = usePhase(isPlaying);
  const { query, model } = useModel({ id: structureId });
  const scene = useScene(model?.atoms.length === wave.displacements.length / 3 ? model : undefined);
  const [amplitude, size] = [params.number('amplitude') ?? USUAL_AMPLITUDE, atomSizeOf(params)];
  const hasCell = scene && showsCell(params, scene);
  const shapes = useMemo(() => {
    if (!scene) return undefined;
    const max = amplitudeOf(wave) || 1;
    const vectorOf = (site: Site) => displacementAt(wave, site, phase ?? 0);
    const factor = phase === undefined ? 0 : amplitude / max;
    const sites = scene.sites.map((site) => ({ ...site, position: plus(site.position, vectorOf(site), factor) }));
    const arrows = phase === undefined ? { label: 'Displacement', max, vectorOf } : undefined;
    return shapesOf({ ...scene, sites }, { size, arrows, cell: hasCell ? scene.model.cell : null });
  }, [scene, wave.displacements, wave.imaginary, wave.wavevector?.join(), phase, amplitude, size, hasCell]);
  return (
    <Loaded query={query}>
      {() =>
        scene &&
        shapes && (
          <>
            <div class="controls">
              <button class="play" onClick={() => setPlaying(!isPlaying)}>
                {isPlaying ? 'Pause' : 'Play'}
              </button>
              <Slider name="amplitude" label="Amplitude" unit="Å" value={amplitude} min={0.05} max={1} step={0.05} />
              <SceneFields scene={scene} />
              <SavePicture view={view} name={name} />
            </div>
            <Viewport view={view} shapes={shapes} subject={subjectOf(params, scene) + name} />
          </>
        )
      }
    </Loaded>
  );
}

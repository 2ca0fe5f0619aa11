import type { RefObject } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { asError } from '../api/client.js';
import { useStore } from '../state/store.js';
import { theme } from '../state/theme.js';
import { Save } from '../ui/card.js';
import { pngOfCanvas } from '../ui/save-figure.js';
import { Failure, Loading } from '../ui/states.js';
import type { Painter, Picture } from './painter.js';
import type { coloursOf } from './painters.js';

const NONE: never[] = [];
const MANY_ATOMS = 300;

const KEYS: Readonly<Record<string, (painter: Painter) => void>> = {
  ArrowLeft: (painter) => painter.turn(-10, 0),
  ArrowRight: (painter) => painter.turn(10, 0),
  ArrowUp: (painter) => painter.turn(0, -10),
  ArrowDown: (painter) => painter.turn(0, 10),
  '+': (painter) => painter.zoom(1.2),
  '=': (painter) => painter.zoom(1.2),
  '-': (painter) => painter.zoom(1 / 1.2),
};

interface Props extends Partial<Pick<Picture, 'arrows' | 'surfaces' | 'picked'>>, Pick<Picture, 'scene'> {
  holder: RefObject<HTMLDivElement | null>;
  onPick?: (atom: number) => void;
}

function Canvas({
  holder,
  scene,
  arrows = NONE,
  surfaces = NONE,
  picked = NONE,
  onPick,
  isLarge,
}: Props & { isLarge: boolean }) {
  const themeName = useStore(theme);
  const [loaded, setLoaded] = useState<{ painter: Painter; coloursOf: typeof coloursOf }>();
  const [error, setError] = useState<Error>();
  const pick = useRef(onPick);
  pick.current = onPick;
  const painter = loaded?.painter;

  useEffect(() => {
    import('./painters.js')
      .then(({ createPainter, coloursOf }) => {
        if (holder.current)
          setLoaded({ painter: createPainter(holder.current, (atom) => pick.current?.(atom), isLarge), coloursOf });
      })
      .catch((thrown) => setError(asError(thrown)));
  }, []);
  useEffect(() => () => painter?.dispose(), [painter]);
  // The camera stays while the same atoms only move, as from frame to frame.
  useEffect(() => painter?.look(scene, 'oblique'), [painter, scene.atoms.length, scene.atoms[0]?.number]);
  useEffect(
    () => painter?.paint({ scene, arrows, surfaces, picked, themeName }),
    [painter, scene, arrows, surfaces, picked.join(), themeName],
  );

  const steer = (event: KeyboardEvent) => {
    if (!painter || !KEYS[event.key] || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    KEYS[event.key](painter);
  };
  const legend = [...(loaded?.coloursOf(scene.species) ?? [])].map(([{ label }, colour]) => ({ label, colour }));
  return (
    <div class="viewport">
      <div
        class="canvas"
        ref={holder}
        tabIndex={0}
        role="application"
        aria-label="3-D view. Arrow keys turn it, and plus and minus zoom."
        onKeyDown={steer}
      />
      {error ? <Failure error={error} /> : !loaded && <Loading />}
      <ul class="legend">
        {[...legend, ...surfaces].map(({ colour, label }) => (
          <li>
            <span class="swatch" style={{ background: colour }} />
            {label}
          </li>
        ))}
      </ul>
      <div class="segments" role="group" aria-label="Viewpoint">
        <button onClick={() => painter?.look(scene, 'oblique')}>Reset</button>
        {(['x', 'y', 'z'] as const).map((axis) => (
          <button
            aria-label={`Look along ${axis}`}
            title={`Look along ${axis}`}
            onClick={() => painter?.look(scene, axis)}
          >
            {axis}
          </button>
        ))}
      </div>
    </div>
  );
}

export function Viewport(props: Props) {
  const isLarge = props.scene.atoms.length > MANY_ATOMS;
  return <Canvas key={String(isLarge)} isLarge={isLarge} {...props} />;
}

export function SavePicture({ holder, name }: Pick<Props, 'holder'> & { name: string }) {
  return (
    <Save label="PNG" name={`${name}.png`} content={() => pngOfCanvas(holder.current!.querySelector('canvas')!)} />
  );
}

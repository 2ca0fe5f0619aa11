import type { RefObject } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { asError } from '../api/client.js';
import { useStore } from '../state/store.js';
import { theme } from '../state/theme.js';
import { Save } from '../ui/card.js';
import { pngOfCanvas } from '../ui/save-figure.js';
import { Empty, Failure, Loading } from '../ui/states.js';
import type * as Painting from './painter.js';
import type { Arrow, Scene, Surface } from './scene.js';

let knownWebGl: boolean | undefined;

function hasWebGl(): boolean {
  return (knownWebGl ??= document.createElement('canvas').getContext('webgl2') !== null);
}

const NONE: never[] = [];

const KEYS: Readonly<Record<string, (painter: Painting.Painter) => void>> = {
  ArrowLeft: (painter) => painter.turn(-10, 'vy'),
  ArrowRight: (painter) => painter.turn(10, 'vy'),
  ArrowUp: (painter) => painter.turn(-10, 'vx'),
  ArrowDown: (painter) => painter.turn(10, 'vx'),
  '+': (painter) => painter.zoom(1.2),
  '=': (painter) => painter.zoom(1.2),
  '-': (painter) => painter.zoom(1 / 1.2),
};

interface Props {
  holder: RefObject<HTMLDivElement | null>;
  scene: Scene;
  arrows?: readonly Arrow[];
  surfaces?: readonly Surface[];
  picked?: readonly number[];
  onPick?: (atom: number) => void;
}

function Swatch({ colour, label }: { colour: string; label: string }) {
  return (
    <li>
      <span class="swatch" style={{ background: colour }} />
      {label}
    </li>
  );
}

function Canvas({ holder, scene, arrows = NONE, surfaces = NONE, picked = NONE, onPick }: Props) {
  const themeName = useStore(theme);
  const [loaded, setLoaded] = useState<{ painter: Painting.Painter; colourOf: typeof Painting.colourOf }>();
  const [error, setError] = useState<Error>();
  const pick = useRef(onPick);
  pick.current = onPick;
  const painter = loaded?.painter;

  useEffect(() => {
    import('./painter.js')
      .then(({ Painter, colourOf }) => {
        if (holder.current)
          setLoaded({ painter: new Painter(holder.current, (atom) => pick.current?.(atom)), colourOf });
      })
      .catch((thrown) => setError(asError(thrown)));
  }, []);
  useEffect(() => () => painter?.dispose(), [painter]);
  useEffect(() => painter?.setSurfaces(surfaces), [painter, surfaces]);
  useEffect(() => painter?.setArrows(arrows), [painter, arrows]);
  useEffect(() => painter?.setScene(scene, themeName), [painter, scene, themeName]);
  useEffect(() => {
    painter?.setPicked(scene, picked, themeName);
    painter?.render();
  }, [painter, scene, arrows, surfaces, picked.join(), themeName]);

  const steer = (event: KeyboardEvent) => {
    if (!painter || !KEYS[event.key] || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    KEYS[event.key](painter);
  };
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
        {loaded &&
          scene.species.map((each) => <Swatch colour={loaded.colourOf(each, scene.species)} label={each.label} />)}
        {surfaces.map(({ colour, label }) => (
          <Swatch colour={colour} label={label} />
        ))}
      </ul>
      <div class="segments" role="group" aria-label="Look along">
        {([undefined, 'x', 'y', 'z'] as const).map((axis) => (
          <button title={axis && `Look along ${axis}`} onClick={() => painter?.look(axis)}>
            {axis ?? 'Reset'}
          </button>
        ))}
      </div>
    </div>
  );
}

export function Viewport(props: Props) {
  if (hasWebGl()) return <Canvas {...props} />;
  return (
    <Empty title="The 3-D view needs WebGL">
      <p>This browser has it turned off, as is common over a remote desktop. All numbers and downloads still work.</p>
    </Empty>
  );
}

export function SavePicture({ holder, name }: Pick<Props, 'holder'> & { name: string }) {
  return (
    hasWebGl() && (
      <Save label="PNG" name={`${name}.png`} content={() => pngOfCanvas(holder.current!.querySelector('canvas')!)} />
    )
  );
}

import type { RefObject } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { useParams } from '../state/location.js';
import { useStore } from '../state/store.js';
import { theme } from '../state/theme.js';
import { Save } from '../ui/card.js';
import { parseCamera, textOf } from './drawing/camera.js';
import { endsOf } from './drawing/legend.js';
import { VIEWPOINTS } from './drawing/orientation.js';
import type { Picture } from './drawing/painter.js';
import { View } from './drawing/view.js';

export type ViewRef = RefObject<View | null>;

interface Props extends Pick<Picture, 'shapes' | 'flags'> {
  view: ViewRef;
  /** The shapes are fitted in anew when this changes, and not while they only move, as from frame to frame. */
  subject: string;
  onPick?: (ball: number) => void;
  /** A plain picture, which cannot be steered. */
  isStill?: boolean;
}

function describe({ legend, colourScale }: Picture['shapes']): string {
  const bar = colourScale ? [`${colourScale.label} from ${endsOf(colourScale).join(' to ')}`] : [];
  return [...legend.map(({ label }) => label), ...bar].join('; ');
}

/** Its camera is kept in the address. */
export function Viewport({ view, shapes, flags, subject, onPick, isStill }: Props) {
  const params = useParams();
  const themeName = useStore(theme);
  const canvas = useRef<HTMLCanvasElement>(null);
  const pick = useRef(onPick);
  pick.current = onPick;
  const cameraText = isStill ? undefined : params.text('camera');
  const reported = useRef<string>(null);

  useLayoutEffect(() => {
    const made = new View(canvas.current!, {
      onPick: (ball) => pick.current?.(ball),
      onCamera: (chosen) => params.set({ camera: (reported.current = textOf(chosen)) }),
    });
    if (!isStill) made.listen();
    view.current = made;
    return () => made.dispose();
  }, []);
  useLayoutEffect(
    () => view.current!.show({ shapes, flags, theme: themeName }),
    [shapes, JSON.stringify(flags), themeName],
  );
  useLayoutEffect(() => {
    if (cameraText === reported.current) return;
    reported.current = null;
    view.current!.setCamera(parseCamera(cameraText));
  }, [cameraText, subject]);

  if (isStill)
    return (
      <canvas class="structure-picture" ref={canvas} role="img" aria-label={`The structure: ${describe(shapes)}`} />
    );
  const reset = () => {
    view.current!.setCamera(undefined);
    params.set({ camera: null });
  };
  return (
    <div class="viewport">
      <canvas
        ref={canvas}
        tabIndex={0}
        role="application"
        aria-label="3-D view. Arrow keys turn it, and plus and minus zoom."
      />
      <p class="unseen">Legend: {describe(shapes)}</p>
      <div class="segments" role="group" aria-label="Viewpoint">
        <button onClick={reset}>Reset</button>
        {(['x', 'y', 'z'] as const).map((axis) => (
          <button
            aria-label={`Look along ${axis}`}
            title={`Look along ${axis}`}
            onClick={() => view.current!.look(VIEWPOINTS[axis])}
          >
            {axis}
          </button>
        ))}
      </div>
    </div>
  );
}

export function SavePicture({ view, name }: { view: ViewRef; name: string }) {
  const content = () => new Promise<Blob>((resolve) => view.current!.toSave().toBlob((blob) => resolve(blob!)));
  return <Save label="PNG" name={`${name}.png`} content={content} />;
}

import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { DARK, LIGHT } from '../../../src/figures/draw/theme.js';
import type { FigureSpec } from '../../../src/figures/spec.js';
import { asError } from '../api/client.js';
import { useStore } from '../state/store.js';
import { theme } from '../state/theme.js';
import { Failure } from './states.js';

const WIDEST = 1100;

const MIN_HEIGHT = 380;
const MIN_ROW_HEIGHT = 250;

/** A figure fills the `room` that the window has left, as far as that leaves it a good shape. */
function sizeOf({ panels, columns = panels.length }: FigureSpec, widest: number, room: number) {
  const rows = Math.ceil(panels.length / columns);
  const width = columns === 1 && rows > 1 ? Math.min(widest, 780) : widest;
  return { width, height: Math.round(Math.max(MIN_HEIGHT, rows * MIN_ROW_HEIGHT, Math.min(0.7 * width, room))) };
}

/** Draws a figure's specification with the code that the server draws its files with. */
export function Plot({ figure }: { figure: FigureSpec }) {
  const holder = useRef<HTMLDivElement>(null);
  const themeName = useStore(theme);
  const [width, setWidth] = useState(0);
  const [error, setError] = useState<Error>();

  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) =>
      setWidth(Math.min(WIDEST, Math.floor(contentRect.width))),
    );
    observer.observe(holder.current!);
    return () => observer.disconnect();
  }, []);

  useEffect(() => {
    if (width === 0) return;
    const room = innerHeight - (holder.current!.getBoundingClientRect().top + scrollY) - 24;
    import('../../../src/figures/draw/draw-figure.js')
      .then(({ drawFigure }) => {
        const options = {
          document,
          ...sizeOf(figure, width, room),
          theme: themeName === 'dark' ? DARK : LIGHT,
        };
        holder.current?.replaceChildren(drawFigure(figure, options));
        setError(undefined);
      })
      .catch((thrown) => {
        holder.current?.replaceChildren();
        setError(asError(thrown));
      });
  }, [figure, width, themeName]);

  return (
    <>
      {error && <Failure error={error} />}
      <div class="plot" ref={holder} />
    </>
  );
}

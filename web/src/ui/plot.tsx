import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { DARK, LIGHT } from '../../../src/figures/draw/theme.js';
import type { FigureSpec } from '../../../src/figures/spec.js';
import { asError } from '../api/client.js';
import { useStore } from '../state/store.js';
import { theme } from '../state/theme.js';
import { PlotPointer, type Drawn, type PlotActions } from './plot-pointer.js';
import { Failure } from './states.js';

const WIDEST = 1100;
/** Under this width, panels may go under each other, and need the height that they need. */
const NARROW = 560;

const MIN_HEIGHT = 380;
const MIN_ROW_HEIGHT = 250;

/** A figure fills the `room` that the window has left, as far as that leaves it a good shape. */
function sizeOf({ panels, columns = panels.length, layers }: FigureSpec, widest: number, room: number) {
  if (layers === 'stacked') return { width: Math.min(widest, 640) };
  if (layers || widest < NARROW) return { width: widest };
  const rows = Math.ceil(panels.length / columns);
  const width = columns === 1 && rows > 1 ? Math.min(widest, 780) : widest;
  return { width, height: Math.round(Math.max(MIN_HEIGHT, rows * MIN_ROW_HEIGHT, Math.min(0.7 * width, room))) };
}

/** Draws a figure's specification with the code that the server draws its files with. */
export function Plot({ figure, actions }: { figure: FigureSpec; actions: PlotActions }) {
  const holder = useRef<HTMLDivElement>(null);
  const themeName = useStore(theme);
  const [width, setWidth] = useState(0);
  const [drawn, setDrawn] = useState<Drawn>();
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
    Promise.all([import('../../../src/figures/draw/draw-figure.js'), import('../../../src/figures/draw/readings.js')])
      .then(([{ drawFigure }, readings]) => {
        let views: Drawn['views'] = [];
        const svg = drawFigure(figure, {
          document,
          ...sizeOf(figure, width, room),
          theme: themeName === 'dark' ? DARK : LIGHT,
          onDrawn: (all) => (views = all.map((view) => ({ ...view, read: readings.readerOf(view) }))),
        }) as SVGSVGElement;
        for (const entry of svg.querySelectorAll('[data-curve]')) {
          entry.setAttribute('role', 'switch');
          entry.setAttribute('tabindex', '0');
          entry.setAttribute('aria-checked', String(!entry.hasAttribute('opacity')));
        }
        holder.current?.replaceChildren(svg);
        setDrawn({ svg, views, readings });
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
      <PlotPointer drawn={drawn} actions={actions}>
        <div class="plot" ref={holder} />
      </PlotPointer>
    </>
  );
}

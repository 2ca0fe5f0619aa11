import type { ComponentChildren } from 'preact';
import { useRef, useState } from 'preact/hooks';
import type { PanelView } from '../../../src/figures/draw/panel-plan.js';
import type * as Readings from '../../../src/figures/draw/readings.js';
import { spansOf } from '../../../src/figures/labels.js';
import type { Point } from '../../../src/figures/spec.js';

/** A figure as it stands on the page. */
export interface Drawn {
  readonly svg: SVGSVGElement;
  readonly views: readonly (PanelView & { read: ReturnType<typeof Readings.readerOf> })[];
  readonly readings: typeof Readings;
}

/** `panel` counts those that are drawn, from 0. An axis along which the pointer hardly moved has no range. */
export interface Zoom {
  readonly panel: number;
  readonly x?: Point;
  readonly y?: Point;
}

export interface PlotActions {
  /** Null shows the whole figure again. */
  zoom(to: Zoom | null): void;
  toggle(curve: string): void;
}

/** A shorter drag is a click. */
const SHORTEST_DRAG = 8;

/** Rounded to a thousandth of its length, and inside the axis. */
function rangeOf(ends: number[], [least, most]: Point, isLog?: boolean): Point {
  const [low, high] = ends.toSorted((a, b) => a - b);
  const step = 10 ** Math.floor(Math.log10((isLog ? Math.min(low, high - low) : high - low) / 100));
  const stepped = (count: number) => Number((count * step).toPrecision(14));
  return [stepped(Math.ceil(Math.max(least, low) / step)), stepped(Math.floor(Math.min(most, high) / step))];
}

/** Shows the values under the pointer, zooms to a dragged box, and switches curves from the legend. */
export function PlotPointer({
  drawn,
  actions,
  children,
}: {
  drawn?: Drawn;
  actions: PlotActions;
  children: ComponentChildren;
}) {
  const holder = useRef<HTMLDivElement>(null);
  const [pointer, setPointer] = useState<Point>();
  const [drag, setDrag] = useState<{ panel: number; from: Point }>();

  const pointOf = ({ clientX, clientY }: MouseEvent): Point | undefined => {
    const point = drawn && new DOMPoint(clientX, clientY).matrixTransform(drawn.svg.getScreenCTM()?.inverse());
    return point && [point.x, point.y];
  };
  const onPage = (point: Point) => {
    const { x, y } = new DOMPoint(...point).matrixTransform(drawn!.svg.getScreenCTM() ?? undefined);
    const { left, top } = holder.current!.getBoundingClientRect();
    return { left: x - left, top: y - top };
  };
  const panelAt = (point?: Point) =>
    point ? drawn!.views.findIndex((view) => drawn!.readings.isInFrame(view, point)) : -1;

  const start = (event: PointerEvent) => {
    const from = pointOf(event);
    setPointer(from);
    if (event.button !== 0 || event.pointerType === 'touch' || panelAt(from) < 0) return;
    holder.current!.setPointerCapture(event.pointerId);
    setDrag({ panel: panelAt(from), from: from! });
  };
  const end = (event: PointerEvent) => {
    setDrag(undefined);
    const [view, to] = [drag && drawn?.views[drag.panel], pointOf(event)];
    if (!drag || !view || !to) return;
    const corners = [drag.from, to].map((corner) => drawn!.readings.valuesAt(view, corner));
    const [x, y] = [view.horizontal, view.vertical].map(({ domain, axis }, side) =>
      Math.abs(to[side] - drag.from[side]) < SHORTEST_DRAG
        ? undefined
        : rangeOf(
            corners.map((corner) => corner[side]),
            domain,
            axis.log,
          ),
    );
    if (x ?? y) actions.zoom({ panel: drag.panel, x, y });
  };
  const toggle = ({ target }: Event) => {
    const curve = (target as Element).closest('[data-curve]')?.getAttribute('data-curve');
    if (curve) actions.toggle(curve);
  };

  const reading = !drag && pointer && drawn?.views[panelAt(pointer)]?.read(pointer);
  const mark = reading && onPage(reading.at);
  const [from, to] = drag && pointer ? [onPage(drag.from), onPage(pointer)] : [];
  return (
    <div
      class="plot-pointer"
      ref={holder}
      onPointerDown={start}
      onPointerMove={(event) => setPointer(pointOf(event))}
      onPointerUp={end}
      onPointerCancel={() => setDrag(undefined)}
      onPointerLeave={({ pointerType }) => pointerType !== 'touch' && setPointer(undefined)}
      onDblClick={(event) => panelAt(pointOf(event)) >= 0 && actions.zoom(null)}
      onClick={toggle}
      onKeyDown={(event) => event.key === 'Enter' && toggle(event)}
    >
      {children}
      {from && to && (
        <div
          class="plot-box"
          style={{
            left: `${Math.min(from.left, to.left)}px`,
            top: `${Math.min(from.top, to.top)}px`,
            width: `${Math.abs(to.left - from.left)}px`,
            height: `${Math.abs(to.top - from.top)}px`,
          }}
        />
      )}
      {reading && mark && (
        <div class="plot-mark" style={{ left: `${mark.left}px`, top: `${mark.top}px` }}>
          <div role="tooltip" class={mark.left > holder.current!.clientWidth / 2 ? 'before' : 'after'}>
            {reading.name && <strong>{reading.name}</strong>}
            {reading.lines.map((line) => (
              <div key={line}>
                {spansOf(line).map(({ text, isSubscript }, at) => (isSubscript ? <sub key={at}>{text}</sub> : text))}
              </div>
            ))}
          </div>
        </div>
      )}
    </div>
  );
}

import type { Panel } from '../spec.js';
import type { Ruler } from './axes.js';
import type { Box, Canvas } from './canvas.js';

/** Where a panel was drawn, and on which scales. */
export interface PanelView {
  readonly panel: Panel;
  readonly frame: Box;
  readonly horizontal: Ruler;
  readonly vertical: Ruler;
  /** The axis on the right. */
  readonly second?: Ruler;
}

/** The room that a panel needs around its frame, so that the frames of a figure can be lined up before any is drawn. */
export interface PanelPlan {
  readonly left: number;
  readonly right: number;
  readonly bottom: number;
  readonly vertical?: Ruler;
  /** It may use only a part of `room`. */
  draw(canvas: Canvas, room: Box): PanelView;
}

/** All the panels of a figure, under its title. */
export interface Layout {
  readonly height: number;
  draw(canvas: Canvas, top: number): PanelView[];
}

import type { Ruler } from './axes.js';
import type { Box, Canvas } from './canvas.js';

/** The room that a panel needs around its frame, so that the frames of a figure can be lined up before any is drawn. */
export interface PanelPlan {
  readonly left: number;
  readonly right: number;
  readonly top: number;
  readonly vertical?: Ruler;
  /** Returns the part of `frame` that it used. */
  draw(canvas: Canvas, frame: Box): Box;
}

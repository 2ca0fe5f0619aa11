// All that needs 3Dmol.js, which is large, and so is loaded when a 3-D view is first shown.
import { FlatPainter } from './flat-painter.js';
import type { Painter } from './painter.js';
import { WebGlPainter } from './webgl-painter.js';

export { coloursOf } from './colours.js';

const hasWebGl = document.createElement('canvas').getContext('webgl2') !== null;

export function createPainter(element: HTMLElement, onPick: (atom: number) => void): Painter {
  return new (hasWebGl ? WebGlPainter : FlatPainter)(element, onPick);
}

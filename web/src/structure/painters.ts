// All that needs 3Dmol.js, which is large, and so is loaded when a 3-D view is first shown.
import { FlatPainter } from './flat-painter.js';
import type { Painter } from './painter.js';
import { WebGlPainter } from './webgl-painter.js';

export { coloursOf } from './colours.js';

function hasWebGl(mustBeFast: boolean): boolean {
  const context = document.createElement('canvas').getContext('webgl2', { failIfMajorPerformanceCaveat: mustBeFast });
  const names = context?.getExtension('WEBGL_debug_renderer_info');
  const isSoftware = names && /swiftshader|llvmpipe/i.test(context!.getParameter(names.UNMASKED_RENDERER_WEBGL));
  context?.getExtension('WEBGL_lose_context')?.loseContext();
  return context !== null && !(mustBeFast && isSoftware);
}

/** WebGL with no graphics card behind it takes seconds over each picture of a large scene. */
export function createPainter(element: HTMLElement, onPick: (atom: number) => void, isLarge: boolean): Painter {
  return new (hasWebGl(isLarge) ? WebGlPainter : FlatPainter)(element, onPick);
}

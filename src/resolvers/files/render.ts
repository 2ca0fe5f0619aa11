// It is loaded only when a picture is asked for, since its libraries are large.

import { createRequire } from 'node:module';
import { Resvg } from '@resvg/resvg-js';
import { parseHTML } from 'linkedom';
import { drawFigure, type Size } from '../../figures/draw/draw-figure.js';
import type { FigureSpec } from '../../figures/spec.js';

/** 288 dots to the inch. */
const PNG_ZOOM = 3;
const FONT = createRequire(import.meta.url).resolve('dejavu-fonts-ttf/ttf/DejaVuSans.ttf');

export function renderSvg(spec: FigureSpec, size: Size = {}): string {
  const svg = drawFigure(spec, { ...size, document: parseHTML('<html></html>').document });
  svg.setAttribute('xmlns', 'http://www.w3.org/2000/svg');
  return `${serialise(svg)}\n`;
}

/** As XML. The DOM's own serialiser writes HTML, whose entities and bare `&` in attributes SVG does not allow. */
function serialise(node: Node): string {
  const escape = (text: string): string => text.replace(/[<>&"]/g, (mark) => `&#${mark.charCodeAt(0)};`);
  if (node.nodeType !== node.ELEMENT_NODE) return escape(node.textContent ?? '');
  const { localName, attributes, childNodes } = node as Element;
  const opening = [localName, ...Array.from(attributes, ({ name, value }) => `${name}="${escape(value)}"`)].join(' ');
  return childNodes.length === 0
    ? `<${opening}/>`
    : `<${opening}>${Array.from(childNodes, serialise).join('')}</${localName}>`;
}

/** With the font that comes in the package, so that it looks the same on a machine that has none. */
export function renderPng(svg: string): Buffer {
  const font = { loadSystemFonts: false, fontFiles: [FONT], defaultFontFamily: 'DejaVu Sans' };
  return new Resvg(svg, { font, fitTo: { mode: 'zoom', value: PNG_ZOOM } }).render().asPng();
}

import { spansOf } from '../labels.js';
import { FONT_SIZE, type Theme } from './theme.js';

type Attributes = Readonly<Record<string, string | number | undefined>>;

export interface Box {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

/** The `d` of a line through points. */
export function pathThrough(points: readonly (readonly number[])[]): string {
  return `M${points.map((point) => point.map((value) => Number(value.toFixed(2))).join(' ')).join('L')}`;
}

/** Adds SVG elements through the DOM, so that text can never become markup. */
export class Canvas {
  constructor(
    readonly document: Document,
    readonly theme: Theme,
    readonly root: Element,
  ) {}

  add(tag: string, attributes: Attributes, parent = this.root): Element {
    return parent.appendChild(createElement(this.document, tag, attributes));
  }

  text(text: string, x: number, y: number, attributes: Attributes = {}): Element {
    const element = this.add('text', { x, y, fill: this.theme.ink, ...attributes });
    element.textContent = legal(text);
    return element;
  }

  /** Draws inside a box, from its corner, and clips what lies outside. */
  window({ left, top, width, height }: Box, parent = this.root): Canvas {
    return new Canvas(
      this.document,
      this.theme,
      this.add('svg', { x: left, y: top, width, height, overflow: 'hidden' }, parent),
    );
  }

  /** Text with subscripts, centred on a point and turned by `angle` degrees. */
  label(text: string, x: number, y: number, angle = 0, attributes: Attributes = {}): void {
    const element = this.text('', x, y, {
      'text-anchor': 'middle',
      transform: angle ? `rotate(${angle} ${x} ${y})` : undefined,
      ...attributes,
    });
    let isLow = false;
    for (const { text: part, isSubscript } of spansOf(text)) {
      const dy = (Number(isSubscript) - Number(isLow)) * 3;
      const span = this.add(
        'tspan',
        { dy: dy || undefined, 'font-size': isSubscript ? 0.8 * FONT_SIZE : undefined },
        element,
      );
      span.textContent = legal(part).replaceAll(' ', '\u00a0');
      isLow = isSubscript;
    }
  }
}

export function createElement(document: Document, tag: string, attributes: Attributes): Element {
  const element = document.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [name, value] of Object.entries(attributes))
    if (value !== undefined) element.setAttribute(name, String(value));
  return element;
}

/** XML cannot hold control characters in any form. */
export function legal(text: string): string {
  return text.toWellFormed().replace(/[\p{Cc}\ufffe\uffff]/gu, ' ');
}

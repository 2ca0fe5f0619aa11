// It is loaded only when a picture is asked for, since its libraries are large.

import { createRequire } from 'node:module';
import { buffer } from 'node:stream/consumers';
import { crc32 } from 'node:zlib';
import { Resvg } from '@resvg/resvg-js';
import { parseHTML } from 'linkedom';
import { badInput } from '../../domain/errors.js';
import { drawFigure } from '../../figures/draw/draw-figure.js';
import type { FigureSpec } from '../../figures/spec.js';

const PIXELS_PER_INCH = 96;
const POINTS_PER_INCH = 72;
const MM_PER_INCH = 25.4;
const [SCREEN_DPI, PRINT_DPI] = [288, 600];
const MAX_DOTS = 150e6;
/** It comes in the package, so that a figure looks the same on a machine that has no fonts. */
const FONT = createRequire(import.meta.url).resolve('dejavu-fonts-ttf/ttf/DejaVuSans.ttf');

interface Drawing {
  readonly svg: string;
  /** Its width and height. */
  readonly inches: readonly number[];
}

/** With `inMillimetres`, the SVG states its size on paper. */
function draw(spec: FigureSpec, inMillimetres = false): Drawing {
  const root = drawFigure(spec, { document: parseHTML('<html></html>').document });
  root.setAttribute('xmlns', 'http://www.w3.org/2000/svg');
  const inches = ['width', 'height'].map((side) => {
    const length = Number(root.getAttribute(side)) / PIXELS_PER_INCH;
    if (inMillimetres) root.setAttribute(side, `${Number((length * MM_PER_INCH).toFixed(2))}mm`);
    return length;
  });
  return { svg: `${serialise(root)}\n`, inches };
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

export function renderSvg(spec: FigureSpec): string {
  return draw(spec, spec.page?.isPrinted).svg;
}

/** Adds the chunk pHYs after the signature and the header. */
function withDpi(png: Buffer, dpi: number): Buffer {
  const headerEnd = 33;
  const chunk = Buffer.alloc(21);
  chunk.writeUInt32BE(9, 0);
  chunk.write('pHYs', 4, 'latin1');
  for (const at of [8, 12]) chunk.writeUInt32BE(Math.round((1000 * dpi) / MM_PER_INCH), at);
  chunk.writeUInt8(1, 16);
  chunk.writeUInt32BE(crc32(chunk.subarray(4, 17)), 17);
  return Buffer.concat([png.subarray(0, headerEnd), chunk, png.subarray(headerEnd)]);
}

export function renderPng(spec: FigureSpec, dpi = spec.page?.isPrinted ? PRINT_DPI : SCREEN_DPI): Buffer {
  const { svg, inches } = draw(spec);
  const [width, height] = inches.map((length) => Math.round(length * dpi));
  if (width * height > MAX_DOTS)
    throw badInput(`A PNG of ${width} by ${height} dots is too large. Give a lower \`dpi\`, or write a PDF.`);
  const font = { loadSystemFonts: false, fontFiles: [FONT], defaultFontFamily: 'DejaVu Sans' };
  const sized = `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}"><g transform="scale(${dpi / PIXELS_PER_INCH})">${svg}</g></svg>`;
  return withDpi(new Resvg(sized, { font, background: 'white' }).render().asPng(), dpi);
}

/** Lines and text stay vectors, and the letters that it uses are embedded. */
export async function renderPdf(spec: FigureSpec): Promise<Buffer> {
  const [{ default: PdfDocument }, { default: addSvg }] = await Promise.all([
    import('pdfkit'),
    import('svg-to-pdfkit'),
  ]);
  const { svg, inches } = draw(spec);
  const [width, height] = inches.map((length) => length * POINTS_PER_INCH);
  const pdf = new PdfDocument({
    size: [width, height],
    margin: 0,
    font: FONT,
    pdfVersion: '1.4',
    info: { Creator: 'conquestdb' },
  });
  addSvg(pdf, svg, 0, 0, { width, height, fontCallback: () => FONT });
  pdf.end();
  return buffer(pdf);
}

export function renderFile(
  spec: FigureSpec,
  format: 'SVG' | 'PNG' | 'PDF',
  dpi?: number,
): string | Buffer | Promise<Buffer> {
  return format === 'SVG' ? renderSvg(spec) : format === 'PNG' ? renderPng(spec, dpi) : renderPdf(spec);
}

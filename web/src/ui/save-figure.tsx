import { csvOf } from '../../../src/figures/csv.js';
import type { FigureSpec } from '../../../src/figures/spec.js';
import { tableOf } from '../../../src/figures/table.js';
import { Save } from './card.js';

const PNG_SCALE = 3;

async function svgOf(spec: FigureSpec): Promise<string> {
  const { drawFigure } = await import('../../../src/figures/draw/draw-figure.js');
  return new XMLSerializer().serializeToString(drawFigure(spec, { document }));
}

export function pngOfCanvas(canvas: HTMLCanvasElement): Promise<Blob> {
  return new Promise((resolve) => canvas.toBlob((blob) => resolve(blob!)));
}

async function pngOf(spec: FigureSpec): Promise<Blob> {
  const image = Object.assign(new Image(), { src: `data:image/svg+xml,${encodeURIComponent(await svgOf(spec))}` });
  await image.decode();
  const [width, height] = [PNG_SCALE * image.width, PNG_SCALE * image.height];
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  canvas.getContext('2d')!.drawImage(image, 0, 0, width, height);
  return pngOfCanvas(canvas);
}

/** The files of a figure that the server does not have. */
export function SaveFigure({ spec, stem }: { spec: FigureSpec; stem: string }) {
  return (
    <>
      <Save label="SVG" name={`${stem}.svg`} content={async () => new Blob([await svgOf(spec)])} />
      <Save label="PNG" name={`${stem}.png`} content={() => pngOf(spec)} />
      <Save label="CSV" name={`${stem}.csv`} content={() => new Blob([...csvOf(tableOf(spec))])} />
    </>
  );
}

import { decode } from 'fast-png';
import { DOMParser } from 'linkedom';
import { expect, it } from 'vitest';
import { csvOf } from '../../src/figures/csv.js';
import type { FigureSpec, LinePanel, MapPanel } from '../../src/figures/spec.js';
import { tableOf } from '../../src/figures/table.js';
import { renderPng, renderSvg } from '../../src/resolvers/files/render.js';

const lines = (series: LinePanel['series'], more: Partial<LinePanel> = {}): FigureSpec => ({
  panels: [{ type: 'lines', x: { label: 'E − E_F', unit: 'eV' }, y: { label: 'DOS', unit: '1/eV' }, series, ...more }],
});
const csv = (spec: FigureSpec) => [...csvOf(tableOf(spec))].join('');
const textsOf = (svg: string) =>
  [...new DOMParser().parseFromString(svg, 'image/svg+xml').querySelectorAll('text')].map(
    (text: any) => text.textContent,
  );

it('lists series side by side, with their true signs and with gaps left empty', () => {
  const x = [-1, 0.5];
  const spec = lines([
    { label: 'up', x, y: [1, NaN] },
    { label: 'down', x, y: [2, 3], mirrored: true },
    { label: 'other', x: [7], y: [null] },
  ]);
  expect(csv(spec)).toBe('E − E_F (eV),up (1/eV),down (1/eV),E − E_F (eV) #2,other (1/eV)\n-1,1,2,7,\n0.5,,3,,\n');
});

it("keeps users' text as text in a table and in a picture", () => {
  expect(csv({ panels: [], table: { columns: [{ name: '=1+1', values: ['a,"b"', '-1.5', '@x', -2] }] } })).toBe(
    `'=1+1\n"a,""b"""\n-1.5\n'@x\n-2\n`,
  );
  const label = '<script>"a" & b</script>\u0007';
  const svg = renderSvg({
    ...lines([label, 'b'].map((each) => ({ label: each, x: [0, 1], y: [0, 1] }))),
    title: label,
  });
  expect(svg).not.toContain('<script');
  // Once as the title, and once in the legend.
  expect(textsOf(svg).filter((text) => text.startsWith('<script>"a" & b</script>'))).toHaveLength(2);
  expect(decode(renderPng({ ...lines([]), title: label })).width).toBe(3 * 560);
});

it('labels ticks with the digits that tell them apart, and counts in whole numbers', () => {
  const texts = textsOf(renderSvg(lines([{ label: '', x: [1, 2, 3], y: [-13653.6201, -13653.6187, -13653.617] }])));
  expect(texts).toEqual(expect.arrayContaining(['−13653.6200', '−13653.6195', '1', '2', '3']));
  expect(texts).not.toContain('1.5');
});

it.each([[[]], [[null, NaN]], [[5, 5]], [[0, -1]]])('draws %j on either kind of axis without a NaN', (y) => {
  for (const log of [false, true])
    expect(renderSvg(lines([{ label: '', x: y.map((_, at) => at), y }], { y: { label: 'y', log } }))).not.toMatch(
      /NaN|Infinity/,
    );
});

it('puts each sample of a map in its place, red above 0 and blue under it', () => {
  const axes = { x: { label: 'x' }, y: { label: 'y' }, colour: { label: 'm' } };
  const map: MapPanel = {
    type: 'map',
    ...axes,
    shape: [2, 2],
    origin: [0, 0],
    u: [1, 0],
    v: [0, 1],
    values: [0, 1, -1, 0],
  };
  const { data, width, height } = decode(renderPng({ panels: [map] }));
  const redOverBlue = (x: number, y: number) => {
    const at = 4 * (Math.round(y * height) * width + Math.round(x * width));
    return Math.sign(Math.round((data[at] - data[at + 2]) / 30));
  };
  expect([redOverBlue(0.3, 0.25), redOverBlue(0.65, 0.25), redOverBlue(0.3, 0.7), redOverBlue(0.65, 0.7)]).toEqual([
    1, 0, 0, -1,
  ]);
  expect(csv({ panels: [map] })).toBe('x,y,m\n0,0,0\n0,1,1\n1,0,-1\n1,1,0\n');
});

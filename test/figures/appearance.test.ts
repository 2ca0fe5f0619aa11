import { decode } from 'fast-png';
import fc from 'fast-check';
import { parseHTML } from 'linkedom';
import { describe, expect, it } from 'vitest';
import { withAppearance } from '../../src/figures/appearance.js';
import { colourScale, levelOf, paletteOf } from '../../src/figures/draw/colours.js';
import { contourLines } from '../../src/figures/draw/contours.js';
import { drawFigure } from '../../src/figures/draw/draw-figure.js';
import { readerOf } from '../../src/figures/draw/readings.js';
import { layersFigure } from '../../src/figures/grid/stack.js';
import { argsFromOptions } from '../../src/resolvers/analysis/parameter.js';
import { textOfValue } from '../../src/resolvers/analysis/report.js';
import { APPEARANCE, appearanceOf } from '../../src/resolvers/files/appearance.js';
import { renderPng, renderSvg } from '../../src/resolvers/files/render.js';

const energy = { label: 'E', unit: 'eV', domain: [-4, 4], isCropped: true };
const curve = (label, y, more = {}) => ({ label, x: [0, 1, 2], y, ...more });
const BANDS_AND_DOS = {
  panels: [
    { type: 'lines', x: { label: 'k' }, y: energy, series: [curve('up', [0, 1, 3]), curve('down', [-1, -2, -3])] },
    {
      type: 'lines',
      x: energy,
      y: { label: 'DOS' },
      series: [curve('total', [1, 5, 2], { colour: 2 })],
      upright: true,
      sharesVertical: true,
    },
  ],
};
const mapOf = (valueAt, size = 21) => ({
  type: 'map',
  x: { label: 'x' },
  y: { label: 'y' },
  colour: { label: 'Density' },
  shape: [size, size],
  origin: [0, 0],
  u: [1, 0],
  v: [0, 1],
  values: Array.from({ length: size * size }, (_, at) => valueAt(Math.floor(at / size), at % size)),
});

function styled(spec, texts) {
  const lists = Object.fromEntries(Object.entries(texts).map(([name, text]) => [name, [text].flat()]));
  return withAppearance(spec, appearanceOf(argsFromOptions(APPEARANCE, lists)));
}

function draw(spec) {
  let views;
  const svg = drawFigure(spec, { document: parseHTML('<html></html>').document, onDrawn: (all) => (views = all) });
  return { svg, views, texts: Array.from(svg.querySelectorAll('text'), (text) => text.textContent) };
}

describe('a size', () => {
  it.each([
    [{ width: '85mm', height: '2in' }, [2008, 1200], 23622],
    [{ width: '8.5 cm', height: '144pt', dpi: '300' }, [1004, 600], 11811],
    [{ width: '400', height: '300' }, [1200, 900], 11339],
  ])('of %j gives a PNG its dots and its dots per metre', (texts, size, perMetre) => {
    const { width, height, resolution } = decode(
      renderPng(styled(BANDS_AND_DOS, texts), texts.dpi && Number(texts.dpi)),
      { checkCrc: true },
    );
    expect([width, height]).toEqual(size);
    expect(resolution).toEqual({ x: perMetre, y: perMetre, unit: 1 });
  });

  it('on paper stands in an SVG, whose text has the size asked for', () => {
    const svg = renderSvg(styled(BANDS_AND_DOS, { width: '3in', fontSize: '6pt' }));
    const [units, font] = [/viewBox="\S+ 0 ([\d.]+)/, /font-size="([\d.]+)"/].map((form) => Number(form.exec(svg)[1]));
    expect(svg).toContain('width="76.2mm"');
    expect((font / units) * 3 * 72).toBeCloseTo(6, 6);
  });
});

it.each([
  [{ width: '85' }, /like 85mm/],
  [{ width: '85furlongs' }, /like 85mm/],
  [{ xRange: '2,1' }, /from 2 to 1 is empty/],
  [{ xRange: '1' }, /two numbers/],
  [{ yRange: '-9,0' }, /holds only the curves from -4 to 4 eV/],
  [{ panels: '3' }, /no panel 3/],
  [{ colours: 'rainbow' }, /"rainbow" is no colour/],
  [{ hide: 'left' }, /Choose from: up; down; total/],
  [{ colourMap: 'magma' }, /no colour scale/],
])('refuses %j', (texts, message) => {
  expect(() => styled(BANDS_AND_DOS, texts)).toThrow(message);
});

it('gives a range to the axis that is drawn in that direction, and to the panels that share it', () => {
  const { views } = draw(styled(BANDS_AND_DOS, { yRange: '-1,', xRange: ['0.5,1', '2:0,9'] }));
  expect(views.map(({ horizontal, vertical }) => [...horizontal.domain, ...vertical.domain])).toEqual([
    [0.5, 1, -1, 4],
    [0, 9, -1, 4],
  ]);
});

it('gives a panel its own axis when the one beside it is dropped', () => {
  const { texts } = draw(styled(BANDS_AND_DOS, { panels: '2' }));
  expect(texts).toEqual(expect.arrayContaining(['DOS', 'E\u00a0(eV)']));
  expect(texts).not.toContain('k');
});

it('replaces colours in their order, and leaves a hidden curve out of the file', () => {
  const svg = renderSvg(styled(BANDS_AND_DOS, { hide: 'up', colours: '#123,pink' }));
  expect(new Set(svg.match(/#(?:112233|0072b2|d55e00|009e73|cc79a7)/g))).toEqual(new Set(['#112233', '#cc79a7']));
  expect(svg).not.toContain('>up<');
});

it('keeps a legend of long names inside one column', () => {
  const series = Array.from({ length: 9 }, (_, at) => curve(`${'project/'.repeat(at)}run ${at}`, [at, 1, 2]));
  const { svg, texts } = draw(styled({ panels: [{ ...BANDS_AND_DOS.panels[0], series }] }, { width: '85mm' }));
  const width = Number(svg.getAttribute('viewBox').split(' ')[2]);
  const ends = Array.from(
    svg.querySelectorAll('[data-curve] rect'),
    (box) => Number(box.getAttribute('x')) + Number(box.getAttribute('width')),
  );
  expect(Math.max(...ends)).toBeLessThanOrEqual(width);
  expect(texts.filter((text) => /run \d$/.test(text))).toHaveLength(9);
});

describe('contours', () => {
  it('of a cone are circles', () => {
    const lines = contourLines(
      mapOf((i, j) => Math.hypot(i - 8, j - 11)),
      5.5,
    );
    expect(lines).toHaveLength(1);
    for (const [i, j] of lines[0]) expect(Math.hypot(i - 8, j - 11)).toBeCloseTo(5.5, 1);
  });

  it('of a slope keep off the edge and off lost values', () => {
    const points = contourLines(
      mapOf((i, j) => (i === 15 && j === 4 ? null : i)),
      7.25,
    ).flat();
    expect(new Set(points.map(([i]) => i))).toEqual(new Set([7.25]));
    expect(new Set(points.map(([, j]) => j)).size).toBe(21);
  });
});

it('keeps 0 white between limits of unequal size', () => {
  const { colour, values } = styled({ panels: [mapOf((i) => i - 10)] }, { colourRange: '-1,3' }).panels[0];
  const scale = colourScale(colour, values);
  expect(Math.min(...paletteOf(scale)[levelOf(scale, 0)])).toBeGreaterThan(240);
  expect(scale.saturates).toEqual([true, true]);
});

it.each([false, true])('gives parallel planes one colour bar (stacked: %s)', (stacked) => {
  const { svg, texts } = draw(
    layersFigure(
      [1, 2, 3].map((factor) => mapOf((i) => factor * i)),
      { stacked },
    ),
  );
  expect(svg.querySelectorAll('image')).toHaveLength(4);
  expect(texts.filter((text) => text === 'Density')).toHaveLength(1);
  expect(texts).toContain('60');
});

describe('the pointer', () => {
  it('reads the point that a search of all points finds nearest', () => {
    const value = fc.integer({ min: -39, max: 39 }).map((tenths) => tenths / 10);
    fc.assert(
      fc.property(fc.array(value, { minLength: 60, maxLength: 60 }), fc.nat(59), fc.nat(20), (y, near, shift) => {
        const series = [{ label: '', x: [...y.keys()], y }];
        const [view] = draw({ panels: [{ ...BANDS_AND_DOS.panels[0], series }] }).views;
        const { left, top, width, height } = view.frame;
        const pixels = y.map((each, at) => [left + (at / 59) * width, top + ((4 - each) / 8) * height]);
        const pointer = [pixels[near][0] + shift, pixels[near][1] - shift];
        const distance = ([across, down]) => Math.hypot(across - pointer[0], down - pointer[1]);
        expect(distance(readerOf(view)(pointer).at)).toBeCloseTo(Math.min(...pixels.map(distance)), 6);
      }),
      { numRuns: 10 },
    );
  });

  it('reads a mirrored curve with its true sign', () => {
    const series = [curve('down', [1, 2, 3], { mirrored: true })];
    const [view] = draw({ panels: [{ ...BANDS_AND_DOS.panels[0], series }] }).views;
    const { left, top, width, height } = view.frame;
    expect(readerOf(view)([left + width / 2, top + 0.75 * height])).toMatchObject({
      name: 'down',
      lines: ['E: 2 eV', 'k: 1'],
    });
  });

  it('reads the sample of an oblique map', () => {
    const [view] = draw({ panels: [{ ...mapOf((i, j) => 10 * i + j, 3), v: [1, 1] }] }).views;
    const { left, top, width, height } = view.frame;
    // x runs from −1 to 5 and y from −0.5 to 2.5, so this is x = 3, y = 2.
    expect(readerOf(view)([left + (4 / 6) * width, top + height / 6]).lines).toEqual(['Density: 12', 'x: 3', 'y: 2']);
  });
});

it.each([
  [1921.3789, 241.7, '1920 ± 240'],
  [-13653.61872, 0.00034, '-13653.61872 ± 0.00034'],
  [5.4321, 0.0996, '5.43 ± 0.10'],
  [-0.001, 0.42, '0.00 ± 0.42'],
  [1.23456e-5, 4.1e-7, '(1.235 ± 0.041)e-5'],
])('rounds %f and its error %f together', (value, error, text) => {
  expect(textOfValue({ value, error })).toBe(text);
});

import { parseHTML } from 'linkedom';
import { expect, it } from 'vitest';
import { drawFigure } from '../../src/figures/draw/draw-figure.js';

function draw(series, more = {}) {
  const line = { label: '', x: [0, 1, 2], y: [0, 1, 2], style: 'points', ...series };
  const panel = { type: 'lines', x: { label: 'x' }, y: { label: 'y' }, series: [line], ...more };
  return drawFigure({ panels: [panel] }, { document: parseHTML('<html></html>').document });
}
const ofCircles = (svg, name) => Array.from(svg.querySelectorAll('circle'), (circle) => circle.getAttribute(name));

it('gives each marker the area of its size, and leaves out those without one', () => {
  expect(ofCircles(draw({ sizes: [1, -0.01, 0.25] }), 'r')).toEqual(['5.5', '2.75']);
});

it('colours each marker on the scale of the bar', () => {
  const svg = draw({ shades: [0, null, 1] }, { colour: { label: 'Weight', domain: [0, 1] } });
  expect(ofCircles(svg, 'fill')).toEqual(['rgb(68,1,84)', 'rgb(253,231,37)']);
  expect(svg.textContent).toContain('Weight');
});

it('mixes the colours of the palette by weight, and grey for the rest', () => {
  const mix = [
    { colour: 0, weights: [1, 0.5, 0] },
    { colour: 1, weights: [0, 0.5, 0] },
  ];
  expect(ofCircles(draw({ mix }), 'fill')).toEqual(['rgb(0,114,178)', 'rgb(107,104,89)', 'rgb(138,138,138)']);
});
